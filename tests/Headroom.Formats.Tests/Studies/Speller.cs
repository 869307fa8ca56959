using System.Globalization;
using System.Text;
using Headroom.Formats.Studies;
using MiniExcelLibs;
using Parquet;
using Parquet.Schema;

namespace Headroom.Formats.Tests.Studies;

public enum Habit
{
    ByteOrderMark,
    Utf16,
    Utf16BigEndian,
    WindowsCodePage,
    WindowsLineEnds,
    SemicolonsAndDecimalCommas,
    Tabs,
    ThousandsSeparators,
    PercentSigns,
    CapitalHeaders,
    HeadersWithUnits,
    Synonyms,
    TitleRows,
    BlankRows,
    ExtraColumns,
    QuotedCells,
    PaddedCells,
    ExcelSerialDates,
    AmericanDates,
    ShuffledRows,
    ShuffledColumns,
    Xlsx,
    Parquet,
}

/// <summary>Writes a study's tables with the habits of people and spreadsheets, sharing no code with the reader.</summary>
internal sealed class Speller(IReadOnlyCollection<Habit> habits, Random random)
{
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["forced_outage_rate"] = "FOR",
        ["mttr_h"] = "MTTR",
        ["mttf_h"] = "MTTF",
        ["capacity_mw"] = "Pmax",
        ["area"] = "Region",
        ["time"] = "Timestamp",
    };

    public void Write(Sheet sheet, string folder)
    {
        // The order of a unit's derated states is part of the input hash, though of no result.
        int[] rows = Order(sheet.RowCount, Has(Habit.ShuffledRows) && sheet.Name != "derates");
        int[] columns = Order(sheet.Headers.Count, Has(Habit.ShuffledColumns));
        List<object[]> cells =
        [
            [.. columns.Select(column => Header(sheet, column))],
            .. rows.Select(row => columns.Select(column => Value(sheet.Headers[column], sheet.Cell(row, column))).ToArray()),
        ];
        if (Has(Habit.ExtraColumns))
        {
            cells =
            [
                .. cells.Select(
                    (row, index) => (object[])[.. row, index == 0 ? "Comment" : index % 2 == 1 ? "checked, twice" : null]),
            ];
        }

        string path = Path.Combine(folder, Has(Habit.CapitalHeaders) ? sheet.Name.ToUpperInvariant() : sheet.Name);
        if (Has(Habit.Parquet))
        {
            WriteParquet(cells, $"{path}.parquet").GetAwaiter().GetResult();
            return;
        }

        for (int row = cells.Count; Has(Habit.BlankRows) && row > 0; row -= random.Next(1, 9))
        {
            cells.Insert(row, new object[random.Next(2) * cells[0].Length]);
        }

        cells.InsertRange(0, Has(Habit.TitleRows) ? [["Adequacy study, winter 2024"], ["Prepared by:", "Planning"], []] : []);
        if (Has(Habit.Xlsx))
        {
            int width = cells.Max(row => row.Length);
            MiniExcel.SaveAs(
                $"{path}.xlsx",
                cells.Select(row => Enumerable.Range(0, width).ToDictionary(i => $"c{i}", row.ElementAtOrDefault)), false);
            return;
        }

        string separator = Has(Habit.SemicolonsAndDecimalCommas) ? ";" : Has(Habit.Tabs) ? "\t" : ",";
        string text =
            string.Concat(cells.Select(row => string.Join(separator, row.Select(cell => Cell(cell, separator))) + "\n"));
        WriteText(path + (separator == "\t" ? ".tsv" : ".csv"), text);
    }

    public void WriteSettings(string toml, string folder)
    {
        toml = Has(Habit.TitleRows) ? $"# Étude d'hiver\n{toml}" : toml;
        WriteText(Path.Combine(folder, "study.toml"), Has(Habit.BlankRows) ? toml.Replace("\n", "\n\n") : toml);
    }

    private bool Has(Habit habit) => habits.Contains(habit);

    private int[] Order(int count, bool shuffled)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(shuffled ? order : []);
        return order;
    }

    private string Header(Sheet sheet, int column)
    {
        string header = sheet.Headers[column];
        if (sheet.Headers[0] == "time" && column > 0)
        {
            return Has(Habit.HeadersWithUnits) && sheet.Name == "load" ? $"{header} (MW)" : header;
        }

        header = Has(Habit.Synonyms) ? Synonyms.GetValueOrDefault(header, header) : header;
        if (Has(Habit.HeadersWithUnits))
        {
            header = header.Split('_') switch
            {
                [.. var stem, "mw"] when stem.Length > 0 => $"{string.Join(' ', stem)} (MW)",
                [.. var stem, "mwh"] when stem[^1] != "per" => $"{string.Join(' ', stem)} [MWh]",
                [.. var stem, "h"] when stem[^1] != "per" => $"{string.Join(' ', stem)} (hours)",
                var words => string.Join(' ', words),
            };
        }

        return Has(Habit.CapitalHeaders) ? header.ToUpperInvariant() : header;
    }

    private object Value(string header, object value)
    {
        if (value is double share && Has(Habit.PercentSigns) && Math.Round(share, 10) == share
            && header is "forced_outage_rate" or "derate_rate" or "charge_efficiency" or "initial_soc" or "Wind profile")
        {
            return Number(Math.Round(100 * share, 8)) + "%";
        }

        // A time without an offset, in a study that is in UTC.
        if (header != "time" || value is not string { Length: 16 } text)
        {
            return value;
        }

        var time = DateTime.Parse(text, CultureInfo.InvariantCulture);
        return Has(Habit.ExcelSerialDates) ? Math.Round(time.ToOADate(), 5)
            : Has(Habit.AmericanDates) ? time.ToString("M/d/yyyy h:mm tt", CultureInfo.InvariantCulture)
            : Has(Habit.Xlsx) || Has(Habit.Parquet) ? time
            : text;
    }

    private string Number(double value)
    {
        string text = value.ToString(CultureInfo.InvariantCulture);

        // With exactly three decimals, or none beside a separator, a lone number could be read in two ways, and is rightly
        // refused.
        text += text.IndexOf('.') == text.Length - 4 && text.Contains('.') ? "0" : "";
        if (Has(Habit.ThousandsSeparators) && Math.Abs(value) >= 1000)
        {
            text = Math.Truncate(value)
                .ToString("N0", CultureInfo.InvariantCulture) + (text.Contains('.') ? text[text.IndexOf('.')..] : ".0");
        }

        return Has(Habit.SemicolonsAndDecimalCommas)
            ? string.Concat(text.Select(c => c == '.' ? ',' : c == ',' ? '.' : c))
            : text;
    }

    private string Cell(object value, string separator)
    {
        string text = value is double number ? Number(number) : value as string ?? "";
        text = text.Contains(separator) || Has(Habit.QuotedCells) ? $"\"{text}\"" : text;
        return Has(Habit.PaddedCells) ? $" {text} " : text;
    }

    private void WriteText(string path, string text)
    {
        Encoding encoding = Has(Habit.Utf16) ? Encoding.Unicode
            : Has(Habit.Utf16BigEndian) ? Encoding.BigEndianUnicode
            : Has(Habit.WindowsCodePage) ? CodePagesEncodingProvider.Instance.GetEncoding(1252)
            : new UTF8Encoding(Has(Habit.ByteOrderMark));
        File.WriteAllText(path, Has(Habit.WindowsLineEnds) ? text.ReplaceLineEndings("\r\n") : text, encoding);
    }

    private async Task WriteParquet(List<object[]> cells, string path)
    {
        object[][] columns = [.. cells[0].Select((_, column) => cells.Skip(1).Select(row => row[column]).ToArray())];
        DataField[] fields =
        [
            .. cells[0].Cast<string>().Zip(columns, (name, values) => new DataField(name,
                values.All(value => value is double or null)
                    ? typeof(double?)
                    : values[0] is DateTime ? typeof(DateTime) : typeof(string))),
        ];
        await using FileStream file = File.Create(path);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach ((DataField field, object[] values) in fields.Zip(columns))
        {
            await (field.ClrType == typeof(double) ? group.WriteAsync<double>(field, values.Cast<double?>().ToArray().AsMemory())
                : field.ClrType == typeof(DateTime) ? group.WriteAsync<DateTime>(
                    field, values.Cast<DateTime>().ToArray().AsMemory())
                : group.WriteAsync(field, [.. values.Select(value => value is double number ? Number(number) : (string)value)]));
        }
    }
}
