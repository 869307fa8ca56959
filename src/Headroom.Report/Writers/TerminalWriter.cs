using System.Text;

namespace Headroom.Report;

/// <summary>A result as aligned text, the verdict first.</summary>
/// <param name="output">Where the text goes.</param>
/// <param name="width">The most characters in a line.</param>
/// <param name="colour">Whether to use a terminal's codes for colour and weight.</param>
public sealed class TerminalWriter(TextWriter output, int width, bool colour)
{
    private const string Indent = "  ";
    private const string Gap = "   ";
    private const string Bold = "1";
    private const string Dim = "2";
    private const int LongestCell = 60;

    // A column's lines are its label, its unit and then its cells.
    private const int UnitLine = 1;

    /// <summary>
    /// Puts a space for each control or direction character, so that a name in a study cannot move the cursor, recolour the
    /// terminal or reorder a line.
    /// </summary>
    public static string Printable(string text) =>
        UnsafeCharacters.AreIn(text) ? string.Concat(text.Select(c => UnsafeCharacters.Has(c) ? ' ' : c)) : text;

    /// <summary>Writes the result. Long tables show their first rows.</summary>
    public void Write(ResultDocument document, Provenance provenance)
    {
        Func<string, string> wording = document.WordingFor(provenance);
        Paragraph(provenance.Study is null ? document.Title : $"{document.Title}: {provenance.Study}", Dim);
        Verdict(wording(document.Verdict), document.Tone, hasWarnings: provenance.InputWarnings.Count > 0);
        foreach (string sentence in document.Lead)
        {
            Paragraph(wording(sentence));
        }

        foreach (ResultTable table in document.Tables.Where(table => table.TerminalRows > 0 && table.RowCount > 0))
        {
            Heading(wording(table.Title));
            ResultColumn[] columns = [.. table.FilledColumns.Where(column => column.InTerminal)];
            if (table.Shape == TableShape.Figures)
            {
                Pairs([.. columns.Select(column => (column.Label, WithUnit(column)))]);
            }
            else
            {
                Rows(columns, Math.Min(table.RowCount, table.TerminalRows));
                RowsLeftOut(table.RowCount - table.TerminalRows, provenance);
            }
        }

        foreach (HeatMap map in document.Charts.OfType<HeatMap>().Where(map => map.InTerminal && !map.IsBlank))
        {
            Heading(map.Title);
            foreach (string line in TerminalMap.Lines(map))
            {
                Line(Indent + line);
            }
        }

        if (document.StatedAssumptions.Any())
        {
            Heading("Assumptions");
            Pairs([.. document.StatedAssumptions.Select(assumption => (assumption.Label, wording(assumption.Text)))]);
        }

        if (document.Notes.Count > 0)
        {
            Heading("Notes");
            foreach (string note in document.Notes)
            {
                Paragraph(wording(note), prefix: Indent + "- ");
            }
        }

        if (document.Snippet is { } snippet)
        {
            Heading(snippet.Title);
            foreach (string line in wording(snippet.Text).TrimEnd().Split('\n'))
            {
                output.WriteLine(string.Join('\t', line.Split('\t').Select(Printable)));
            }
        }
    }

    private static string WithUnit(ResultColumn column) =>
        column.Cells[0].Kind == CellKind.Missing ? column.Display(0) : $"{column.Display(0)} {column.Unit}";

    private static string Shorten(string text) => text.Length <= LongestCell ? text : text[..(LongestCell - 1)] + "…";

    /// <summary>A column's label, its unit and its first cells, all of one width.</summary>
    private static string[] Padded(ResultColumn column, int shown)
    {
        string[] cells = [column.Label, column.Unit, .. Enumerable.Range(0, shown).Select(column.Display).Select(Shorten)];
        int size = cells.Max(cell => cell.Length);
        bool numeric = column.IsNumeric;
        return Array.ConvertAll(cells, cell => numeric ? cell.PadLeft(size) : cell.PadRight(size));
    }

    private void Verdict(string verdict, Tone tone, bool hasWarnings)
    {
        string style = tone switch
        {
            Tone.Met when !hasWarnings => "1;32",
            Tone.Met or Tone.Uncertain => "1;33",
            Tone.Missed => "1;31",
            _ => Bold,
        };
        if (hasWarnings)
        {
            // It is not wrapped, so that whoever picks out this one line has the count of warnings with it.
            Line(verdict, style);
        }
        else
        {
            Paragraph(verdict, style);
        }
    }

    private void Heading(string title)
    {
        output.WriteLine();
        Line(title, Bold);
    }

    private void Pairs((string Label, string Value)[] pairs)
    {
        foreach ((string label, string value) in pairs)
        {
            Paragraph(value, prefix: Indent + label.PadRight(pairs.Max(pair => pair.Label.Length)) + Gap);
        }
    }

    private void Rows(ResultColumn[] columns, int shown)
    {
        foreach ((int index, List<string[]> part) in PartsThatFit([.. columns.Select(column => Padded(column, shown))]).Index())
        {
            if (index > 0)
            {
                output.WriteLine();
            }

            for (int line = 0; line < part[0].Length; line++)
            {
                string text = string.Join(Gap, part.Select(column => column[line]));
                if (line != UnitLine || !string.IsNullOrWhiteSpace(text))
                {
                    Line(Indent + text, line <= UnitLine ? Dim : null);
                }
            }
        }
    }

    /// <summary>A table too wide for the terminal goes on underneath, with its first column repeated.</summary>
    private IEnumerable<List<string[]>> PartsThatFit(string[][] columns)
    {
        List<string[]> part = [columns[0]];
        foreach (string[] column in columns.Skip(1))
        {
            int widthWithIt = Indent.Length + part.Sum(each => each[0].Length + Gap.Length) + column[0].Length;
            if (widthWithIt > width && part.Count > 1)
            {
                yield return part;
                part = [columns[0]];
            }

            part.Add(column);
        }

        yield return part;
    }

    private void RowsLeftOut(int count, Provenance provenance)
    {
        if (count > 0)
        {
            string where = provenance.CommandLine is null ? "the result's tables hold" : "--json or --out gives";
            Line($"{Indent}… and {Words.Count(count, "more row")}; {where} them all.", Dim);
        }
    }

    private void Paragraph(string text, string? style = null, string prefix = "")
    {
        var line = new StringBuilder(prefix);
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > prefix.Length && line.Length + word.Length > width)
            {
                Line(line.ToString(), style);
                line.Clear().Append(' ', prefix.Length);
            }

            line.Append(word).Append(' ');
        }

        Line(line.ToString(), style);
    }

    private void Line(string text, string? style = null)
    {
        text = Printable(text).TrimEnd();
        output.WriteLine(colour && style is not null ? $"\e[{style}m{text}\e[0m" : text);
    }
}
