using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace Headroom.Formats.Studies;

/// <summary>Saves a study as a folder or a workbook. It appears whole or not at all, and never replaces anything.</summary>
internal static class StudyOutput
{
    private const int SheetRows = 1_048_575;

    // The header is written as the row before the first.
    private const int HeaderIndex = -1;

    // The library's plain styles have an empty fill, which openpyxl and pandas refuse. Its cells refer to these six formats.
    private const string PlainStyles = """
        <?xml version="1.0" encoding="utf-8"?>
        <styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
        <fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
        <fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
        <borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
        <cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
        <cellXfs count="6">
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
        </cellXfs>
        <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
        </styleSheet>
        """;

    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;|\"\t\r\n");

    /// <summary>Saves the study as a folder, with <paramref name="remarks"/> as comments under its settings.</summary>
    public static void SaveFolder(StudyWriting study, string path, string remarks = "")
    {
        if (TableFile.HasTableExtension(path))
        {
            throw new InputException($"{path}: a study has several tables. Name a folder, or a workbook that ends in .xlsx.");
        }

        Publish(path, isFolder: true, draft =>
        {
            Directory.CreateDirectory(draft);
            File.WriteAllText(Path.Combine(draft, "study.toml"), study.Settings.ToToml() + remarks);
            foreach (Sheet sheet in study.Sheets)
            {
                SaveCsv(sheet, Path.Combine(draft, $"{sheet.Name}.csv"));
            }
        });
    }

    /// <summary>Saves the study as a workbook, with <paramref name="remarks"/> as rows under its settings.</summary>
    public static void SaveWorkbook(StudyWriting study, string path, string remarks = "") =>
        Publish(path, isFolder: false, draft => SaveSheets(study, draft, remarks));

    /// <summary>Has a draft written beside the path, and moves it into place once it is whole.</summary>
    public static void Publish(string path, bool isFolder, Action<string> write)
    {
        string target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path.Length > 0 ? path : "."));
        bool isEmptyFolder = isFolder && Directory.Exists(target) && !Directory.EnumerateFileSystemEntries(target).Any();
        if (Path.Exists(target) && !isEmptyFolder)
        {
            throw new InputException($"{path} already exists, and is not replaced. Choose another name, or remove it first.");
        }

        // An empty folder may be someone's working directory, so it is filled and not swapped for another.
        string draft = Path.Combine(isEmptyFolder ? target : Path.GetDirectoryName(target)!, $".draft-{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
            write(draft);
            if (isEmptyFolder)
            {
                // Without its units a study cannot be read, so they go last.
                foreach (string file in Directory.GetFiles(draft).OrderBy(file => Path.GetFileName(file) == "units.csv"))
                {
                    File.Move(file, Path.Combine(target, Path.GetFileName(file)));
                }
            }
            else
            {
                Directory.Move(draft, target);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written. {error.Message}", error);
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
            else if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void SaveCsv(Sheet sheet, string path)
    {
        // Excel shows UTF-8 rightly only after a byte-order mark, which other tools like less: write one only where it matters.
        bool IsAscii(int row) =>
            sheet.Headers.Select((_, column) => sheet.Cell(row, column)).OfType<string>().All(text => Ascii.IsValid(text));
        bool isAscii = sheet.Headers.All(header => Ascii.IsValid(header))
            && (sheet.Headers[0] == "time" || Enumerable.Range(0, sheet.RowCount).All(IsAscii));
        using var file = new StreamWriter(path, false, new UTF8Encoding(!isAscii), 1 << 16);
        Span<char> digits = stackalloc char[32];
        for (int row = HeaderIndex; row < sheet.RowCount; row++)
        {
            RowLoop.CheckCancellation(row);
            for (int column = 0; column < sheet.Headers.Count; column++)
            {
                object? cell = row == HeaderIndex ? sheet.Headers[column] : sheet.Cell(row, column);
                if (cell is double number && number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture))
                {
                    file.Write(digits[..length]);
                }
                else if (cell is string raw)
                {
                    string text = CellText.Guard(raw);
                    bool needsQuotes = text.AsSpan().ContainsAny(Quoted);
                    file.Write(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
                }

                file.Write(column == sheet.Headers.Count - 1 ? '\n' : ',');
            }
        }
    }

    private static void SaveSheets(StudyWriting study, string path, string remarks)
    {
        object[][] settings =
        [
            .. study.Settings.Entries.Select(
                entry => new[] { $"{entry.Table}.{entry.Key}".TrimStart('.'), SettingCell(entry.Value) }),
            .. remarks.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => new object[] { line, "" }),
        ];
        var sheets = new Dictionary<string, object>();
        var first =
            new Sheet(StudyFiles.SettingsName, ["setting", "value"], settings.Length, (row, column) => settings[row][column]);
        foreach (Sheet sheet in study.Sheets.Prepend(first))
        {
            if (sheet.RowCount > SheetRows || sheet.Headers.Count > Limits.Columns)
            {
                throw new InputException($"The table {sheet.Name} is larger than a sheet can be. Write the study as a folder.");
            }

            sheets[sheet.Name] = Rows(sheet);
        }

        using (var file = new FileStream(path, FileMode.CreateNew))
        {
            var plain = new OpenXmlConfiguration { TableStyles = TableStyles.None, AutoFilter = false };
            file.SaveAs(sheets, printHeader: false, excelType: ExcelType.XLSX, configuration: plain);
        }

        ReplaceStyles(path);
    }

    private static void ReplaceStyles(string path)
    {
        using ZipArchive book = ZipFile.Open(path, ZipArchiveMode.Update);
        using Stream styles = book.GetEntry("xl/styles.xml")!.Open();
        styles.SetLength(0);
        styles.Write(Encoding.UTF8.GetBytes(PlainStyles));
    }

    /// <summary>The header is a row like the others, since the library gives meaning to some keys.</summary>
    private static IEnumerable<Dictionary<string, object?>> Rows(Sheet sheet)
    {
        string[] keys = [.. sheet.Headers.Select((_, column) => $"c{column}")];
        for (int row = HeaderIndex; row < sheet.RowCount; row++)
        {
            RowLoop.CheckCancellation(row);
            var cells = new Dictionary<string, object?>(keys.Length);
            for (int column = 0; column < keys.Length; column++)
            {
                // A text cell is never a formula. Only an apostrophe of the name's own needs guarding from our reader.
                object? cell = row == HeaderIndex ? sheet.Headers[column] : sheet.Cell(row, column);
                cells[keys[column]] = cell is string text && text.StartsWith('\'') ? CellText.Guard(text) : cell;
            }

            yield return cells;
        }
    }

    private static object SettingCell(object value) => value switch
    {
        double or int => value,
        string text when text is [not ('[' or '{' or '"'), ..] && !text.Any(char.IsControl) => text,
        _ => SettingsText.Literal(value),
    };
}
