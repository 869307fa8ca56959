using System.Runtime.CompilerServices;
using Headroom.Work;

namespace Headroom.Formats.Tables;

/// <summary>Reads the numbers of one table, settling each column's decimal mark from the evidence of its cells.</summary>
internal sealed class NumberReader(RawTable raw, int[] rows, char? statedMark, Faults faults)
{
    /// <summary>Neither mark is settled: a cell is read only if it means the same under both.</summary>
    private const char Unsettled = '\0';

    private readonly char?[] marks = new char?[raw.ColumnCount];
    private readonly char?[] evidence = new char?[raw.ColumnCount];
    private (bool Point, bool Comma)? elsewhere;

    /// <summary>Reads a whole column. Missing measurements become NaN, as do cells with a fault, which is reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ReadAll(Match match, Action<int, string> fault)
    {
        CellColumn cells = raw[match.Index];
        char mark = Mark(match.Index);
        double[] values = new double[rows.Length];
        Measure? from = match.From is { IsBase: true } && match.To is null or { IsBase: true } ? null : match.From;
        Cancellation.Check();
        for (int i = 0; i < values.Length; i++)
        {
            bool isPlain = NumberText.TryPlain(cells[rows[i]], mark, out double value);
            if (isPlain && from is null)
            {
                values[i] = value;
                continue;
            }

            // The paths below are tens of times slower.
            RowLoop.CheckCancellation(i);
            if (isPlain)
            {
                values[i] = from!.Convert(value, match.To);
            }
            else if (cells[rows[i]].IsEmpty)
            {
                values[i] = double.NaN;
            }
            else if (Read(match, i, out values[i]) is { } objection && !NumberText.IsMissing(cells.Text(rows[i])))
            {
                fault(i, objection);
            }
        }

        return values;
    }

    /// <summary>Reads one cell, and returns what is wrong with it, if anything.</summary>
    public string? Read(Match match, int row, out double value)
    {
        CellColumn cells = raw[match.Index];
        Measure? unit = match.From;
        if (CellColumn.IsNumber(cells[rows[row]], out value, out bool shownAsPercent))
        {
            unit = shownAsPercent ? null : unit;
        }
        else if ((match.To ?? unit)?.Dimension == Dimension.Duration && SpanText.TryHours(cells.Text(rows[row]), out value))
        {
            // 36:30 is in hours, whatever unit the header names.
            unit = Measure.Parse("h");
        }
        else if (!NumberText.TryPlain(cells[rows[row]], Mark(match.Index), out value))
        {
            string text = cells.Text(rows[row]);
            string? objection = Parse(text, Mark(match.Index), out value, out Measure? written);
            Dimension expected = (match.To ?? match.From)?.Dimension ?? Dimension.Ratio;
            objection ??= written is null || written.Dimension == expected
                ? null
                : $"{Faults.Quote(text)} is in a unit that does not fit this column. Write the number alone.";
            if (objection is not null)
            {
                value = double.NaN;
                return objection;
            }

            unit = written ?? unit;
        }

        value = unit?.Convert(value, match.To) ?? value;
        if (double.IsFinite(value))
        {
            return null;
        }

        value = double.NaN;
        return "the value is too large to be a number. Check it.";
    }

    private string? Parse(string text, char mark, out double value, out Measure? unit)
    {
        if (mark != Unsettled && NumberText.TryParse(text, mark, out value, out unit))
        {
            return null;
        }

        bool withComma = NumberText.TryParse(text, ',', out double commaValue, out Measure? commaUnit);
        bool withPoint = NumberText.TryParse(text, '.', out value, out unit);
        if (!withPoint && !withComma)
        {
            return $"{Faults.Quote(text)} is not a number. Write one such as 1234.5.";
        }

        if (mark != Unsettled)
        {
            (string used, string other) = mark == '.' ? ("point", "comma") : ("comma", "point");
            return $"{Faults.Quote(text)} has a decimal {other}, but the column uses a decimal {used}. Use one throughout.";
        }

        if (withPoint && withComma && value != commaValue)
        {
            faults.Advise(SettingAdvice.OfText("decimal_mark", raw.Separator == ';' ? "," : ".",
                "The file does not show it. Under \".\", 1,234 is over a thousand; under \",\", 1.234 is."));
            return $"{Faults.Quote(text)} could be {Math.Max(value, commaValue)} or " +
                $"{Math.Min(value, commaValue)}, and the rest of the column does not settle it. " +
                "Remove thousands separators, or state decimal_mark = \".\" or \",\" in study.toml.";
        }

        (value, unit) = withPoint ? (value, unit) : (commaValue, commaUnit);
        return null;
    }

    private char Mark(int column) => marks[column] ??= Settle(column);

    private char Settle(int column)
    {
        // A stated mark is for the whole study, whose files may differ: it yields to a column that plainly has only the other.
        if (statedMark is { } stated && rows.Any(row => IsTextWith(raw[column][row], (byte)stated)))
        {
            return stated;
        }

        if (Evidence(column) != Unsettled)
        {
            return Evidence(column);
        }

        if (statedMark is not null)
        {
            return statedMark.Value;
        }

        // Only cells like 1,234 and 1.234 are left. A table that uses decimal commas elsewhere uses them here.
        bool commas = rows.Any(row => IsTextWith(raw[column][row], (byte)','));
        if (!commas && (raw.Separator == ',' || !rows.Any(row => IsTextWith(raw[column][row], (byte)'.'))))
        {
            return '.';
        }

        if (raw.Separator == ',' && ShowsGrouping(raw[column]))
        {
            return '.';
        }

        elsewhere ??= (Shows('.'), Shows(','));
        (bool pointElsewhere, bool commaElsewhere) = elsewhere.Value;
        if (commaElsewhere && !pointElsewhere && raw.Separator != ',')
        {
            return ',';
        }

        if (commas || commaElsewhere)
        {
            return Unsettled;
        }

        // Semicolons part the cells where a comma is the decimal mark, so there a point may be grouping thousands.
        return raw.Separator != ';' || pointElsewhere ? '.' : Unsettled;

        bool Shows(char mark) => Enumerable.Range(0, raw.ColumnCount).Any(other => Evidence(other) == mark);
    }

    /// <summary>
    /// 950 beside 1,010. A format that keeps the zero at the end of a decimal would have written 950,000, so the comma groups.
    /// </summary>
    private bool ShowsGrouping(CellColumn cells)
    {
        string[] texts = [.. rows.Select(cells.Text)];
        int longestBare = texts.Where(text => text.All(char.IsAsciiDigit)).Select(text => text.Length).DefaultIfEmpty().Max();
        return longestBare == 3 && texts.Any(text => text is [.., ',', _, _, '0']);
    }

    /// <summary>The mark of the first cell that can be read in only one way.</summary>
    private char Evidence(int column) => evidence[column] ??= FindEvidence(raw[column]);

    private char FindEvidence(CellColumn cells)
    {
        foreach (int row in rows)
        {
            RowLoop.CheckCancellation(row);
            if (IsTextWith(cells[row], (byte)'.') || IsTextWith(cells[row], (byte)','))
            {
                string text = cells.Text(row);
                bool withPoint = NumberText.TryParse(text, '.', out _, out _);
                if (withPoint != NumberText.TryParse(text, ',', out _, out _))
                {
                    return withPoint ? '.' : ',';
                }
            }
        }

        return Unsettled;
    }

    private static bool IsTextWith(ReadOnlySpan<byte> cell, byte mark) =>
        cell.Contains(mark) && !CellColumn.IsNumber(cell, out _, out _);
}
