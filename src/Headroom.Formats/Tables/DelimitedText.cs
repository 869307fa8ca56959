using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;

namespace Headroom.Formats.Tables;

/// <summary>Splits CSV, TSV and their relatives into cells.</summary>
internal static class DelimitedText
{
    // The separator is judged from the first lines, within the first bytes.
    private const int HeadLines = 100;
    private const int HeadBytes = 1 << 18;

    /// <summary>In order of preference: a file parted by semicolons is often full of commas too, but not the reverse.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static RawTable Read(byte[] bytes, string name, TableOptions options, IReadOnlyList<Column> columns, Faults faults)
    {
        (Encoding encoding, int start) = TextFile.Detect(bytes, name, options.Encoding, faults);
        string head = encoding.GetString(bytes, start, Math.Min(bytes.Length - start, HeadBytes));
        string[] lines = [.. head.Split(['\r', '\n'], HeadLines + 1, StringSplitOptions.RemoveEmptyEntries).Take(HeadLines)];
        char separator = ChooseSeparator(lines, columns);

        int lineCount = 1 + Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        int width = 1 + lines.Select(line => line.AsSpan().Count(separator)).DefaultIfEmpty().Min();
        Limits.CheckShape(name, lineCount - 1, width);
        var raw = new RawTable(name, Math.Min(lineCount, Limits.Rows), 1 + (bytes.Length / lineCount)) { Separator = separator };

        using TextReader text = bytes.AsSpan().Contains((byte)'"')
            ? new StringReader(Requote(Decode(bytes, start, encoding, name), separator, name))
            : new StreamReader(new MemoryStream(bytes, start, bytes.Length - start), encoding, false, 1 << 16);
        try
        {
            Fill(raw, text, separator);
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException($"{name}: a row is longer than the limit of 16 million characters.", error);
        }

        return raw;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(RawTable raw, TextReader text, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
            Unescape = true,
        };
        using SepReader reader = options.From(text);
        foreach (SepReader.Row row in reader)
        {
            int count = row.ColCount;
            for (int column = 0; column < count; column++)
            {
                raw.AddText(column, row[column].Span);
            }

            // Without a header, Sep gives its first row the line of the second.
            raw.EndRow(row.RowIndex == 0 ? 1 : row.LineNumberFrom, count);
        }
    }

    private static string Decode(byte[] bytes, int start, Encoding encoding, string name)
    {
        Limits.CheckLength($"{name} (with quoted cells)", bytes.Length, Limits.FileBytes / 2);
        return encoding.GetString(bytes.AsSpan(start));
    }

    /// <summary>
    /// Sep takes any quotation mark to open a quoted cell, so one inch mark would swallow the rows after it. This puts
    /// hand-typed cells (<c>12" main</c>, or a space before the opening mark) into strict form, and finds marks left open.
    /// </summary>
    private static string Requote(string text, char separator, string name)
    {
        StringBuilder? strict = null;
        int copied = 0;
        ReadOnlySpan<char> cellEnds = [separator, '\r', '\n'];
        int at = 0;
        for (int quotedCells = 0; at < text.Length; quotedCells++)
        {
            RowLoop.CheckCancellation(quotedCells);
            int quote = text.IndexOf('"', at);
            if (quote < 0)
            {
                break;
            }

            int cellStart = at + text.AsSpan(at, quote - at).LastIndexOfAny(cellEnds) + 1;
            bool opens = text.AsSpan(cellStart, quote - cellStart).IsWhiteSpace();
            int close = opens ? ClosingQuote(text, quote, name) : quote;
            int toEnd = text.AsSpan(close + 1).IndexOfAny(cellEnds);
            at = toEnd < 0 ? text.Length : close + 1 + toEnd;
            if (opens && quote == cellStart && at == close + 1)
            {
                continue;
            }

            bool quoted = opens && text.AsSpan(close + 1, at - close - 1).IsWhiteSpace();
            if (!quoted && text.AsSpan(quote, close - quote).ContainsAny('\r', '\n'))
            {
                throw NeverClosed(text, quote, name);
            }

            strict ??= new StringBuilder(text.Length + 64);
            strict.Append(text, copied, cellStart - copied);
            strict.Append(quoted
                ? text[quote..(close + 1)]
                : $"\"{text[cellStart..at].Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
            copied = at;
        }

        return strict?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    private static int ClosingQuote(string text, int open, string name)
    {
        int close = text.IndexOf('"', open + 1);
        while (close >= 0 && close + 1 < text.Length && text[close + 1] == '"')
        {
            close = text.IndexOf('"', close + 2);
        }

        return close >= 0 ? close : throw NeverClosed(text, open, name);
    }

    private static InputException NeverClosed(string text, int open, string name) =>
        new($"{name}, row {1 + text.AsSpan(0, open).Count('\n')}: a quotation mark is never closed. Close or remove it.");

    /// <summary>The separator under which a line reads most like the header or, failing that, the lines agree best.</summary>
    private static char ChooseSeparator(string[] lines, IReadOnlyList<Column> columns)
    {
        if (lines is [var first, ..] && first.Trim('"') is ['s', 'e', 'p', '=', var stated] && Separators.Contains(stated))
        {
            return stated;
        }

        char[] present = [.. Separators.Where(separator => lines.Any(line => line.Contains(separator)))];
        if (present is [','] && IsOneColumnWithDecimalCommas(lines))
        {
            return ';';
        }

        return present.Length <= 1 ? present.FirstOrDefault(',') : present.MaxBy(separator =>
        {
            string[][] rows = [.. lines.Select(line => SplitRoughly(line, separator)).Where(row => row.Length > 1)];
            int known = rows.Take(30).Select(row => HeaderRow.KnownColumns(row, columns)).DefaultIfEmpty().Max();
            int agreeing = rows.CountBy(row => row.Length).Select(width => width.Value).DefaultIfEmpty().Max();
            return (known, agreeing);
        });
    }

    private static bool IsOneColumnWithDecimalCommas(string[] lines) =>
        !lines[0].Contains(',') && lines.Skip(1).All(line => line.AsSpan().Count(',') <= 1 && NumberText.LooksNumeric(line));

    private static string[] SplitRoughly(string line, char separator)
    {
        var cells = new List<string>();
        bool quoted = false;
        int start = 0;
        for (int i = 0; i <= line.Length && cells.Count <= Limits.Columns; i++)
        {
            quoted ^= i < line.Length && line[i] == '"';
            if (i == line.Length || (line[i] == separator && !quoted))
            {
                cells.Add(line[start..i].Trim(' ', '"'));
                start = i + 1;
            }
        }

        return [.. cells];
    }
}
