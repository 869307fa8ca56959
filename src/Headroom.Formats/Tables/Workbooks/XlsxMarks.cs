using System.IO.Compression;
using System.Xml;
using Headroom.Work;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Finds the marks of an xlsx workbook in its XML, as ECMA-376 lays that out.</summary>
internal static class XlsxMarks
{
    public static WorkbookMarks Read(ZipArchive zip)
    {
        var parts = new Dictionary<string, ZipArchiveEntry>(StringComparer.OrdinalIgnoreCase);
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }

        var marks = new WorkbookMarks();
        string? book = Targets(parts, "").Values.FirstOrDefault(IsWorkbookPart) ?? parts.Keys.FirstOrDefault(IsWorkbookPart);
        if (book is null || !parts.TryGetValue(book, out ZipArchiveEntry? bookPart))
        {
            return marks;
        }

        Dictionary<string, string> targets = Targets(parts, book);
        string? styles = targets.Values.FirstOrDefault(path => path.EndsWith("styles.xml", StringComparison.OrdinalIgnoreCase));
        HashSet<int> struck = styles is not null && parts.TryGetValue(styles, out ZipArchiveEntry? found)
            ? StruckStyles(found)
            : [];
        bool awaitsCalculation = false;
        bool hasCalculatedValue = false;
        foreach (XmlReader element in Elements(bookPart))
        {
            marks.CountsDaysFrom1904 |= element.LocalName == "workbookPr" && IsSet(element, "date1904");
            awaitsCalculation |= element.LocalName == "calcPr" && IsSet(element, "fullCalcOnLoad");
            if (element.LocalName == "sheet")
            {
                var sheet = new SheetMarks(element.GetAttribute("name") ?? "");
                marks.Sheets.Add(sheet);

                // A part is read once, however many tabs claim it.
                if (targets.TryGetValue(RelationId(element), out string? target)
                    && parts.Remove(target, out ZipArchiveEntry? part) && (struck.Count > 0 || MayHaveMarks(part)))
                {
                    hasCalculatedValue |= ReadSheet(part, sheet, struck);
                }
            }
        }

        // XlsxWriter, which pandas uses, stores 0 with every formula and asks Excel to calculate them all when it opens the file.
        if (hasCalculatedValue || !awaitsCalculation)
        {
            marks.Sheets.ForEach(sheet => sheet.ZeroedFormulas.Clear());
        }

        return marks;
    }

    private static bool IsWorkbookPart(string path) =>
        Path.GetFileName(path).StartsWith("workbook", StringComparison.OrdinalIgnoreCase)
        && path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>The parts that one part refers to, by the ids of its relations.</summary>
    private static Dictionary<string, string> Targets(Dictionary<string, ZipArchiveEntry> parts, string source)
    {
        string folder = source[..(source.LastIndexOf('/') + 1)];
        var targets = new Dictionary<string, string>();
        if (parts.TryGetValue($"{folder}_rels/{source[folder.Length..]}.rels", out ZipArchiveEntry? relations))
        {
            foreach (XmlReader element in Elements(relations))
            {
                if (element.GetAttribute("Id") is { } id && element.GetAttribute("Target") is { } target)
                {
                    targets[id] = target.StartsWith('/') ? target[1..] : folder + target;
                }
            }
        }

        return targets;
    }

    // Its namespace differs between the strict and the transitional form of the standard.
    private static string RelationId(XmlReader element)
    {
        while (element.MoveToNextAttribute())
        {
            if (element.LocalName == "id")
            {
                return element.Value;
            }
        }

        return "";
    }

    /// <summary>The numbers of the cell styles whose font is struck through.</summary>
    private static HashSet<int> StruckStyles(ZipArchiveEntry part)
    {
        var struckFonts = new HashSet<int>();
        var struckStyles = new HashSet<int>();
        string list = "";
        int index = -1;
        foreach (XmlReader element in Elements(part))
        {
            list = element.Depth == 1 ? element.LocalName : list;
            index = element.Depth switch { 1 => -1, 2 => index + 1, _ => index };
            if (list == "fonts" && element.LocalName == "strike" && element.GetAttribute("val") is not ("0" or "false"))
            {
                struckFonts.Add(index);
            }
            else if (list == "cellXfs" && element.Depth == 2 && struckFonts.Contains(Whole(element, "fontId", 0)))
            {
                struckStyles.Add(index);
            }
        }

        return struckStyles;
    }

    /// <summary>A search of the bytes, which spares a sheet of plain values from being parsed once more.</summary>
    private static bool MayHaveMarks(ZipArchiveEntry part)
    {
        const int Overlap = 16;
        byte[] buffer = new byte[1 << 16];
        using Stream stream = part.Open();
        int kept = 0;
        int read;
        while ((read = stream.Read(buffer.AsSpan(kept))) > 0)
        {
            Cancellation.Check();
            Span<byte> text = buffer.AsSpan(0, kept + read);
            bool isUtf16 = text.Contains((byte)0);
            if (isUtf16 || text.IndexOf("<f"u8) >= 0 || text.IndexOf(":f"u8) >= 0
                || text.IndexOf("hidden=\"1"u8) >= 0 || text.IndexOf("hidden=\"t"u8) >= 0 || text.IndexOf("hidden='"u8) >= 0)
            {
                return true;
            }

            kept = Math.Min(Overlap, text.Length);
            text[^kept..].CopyTo(buffer);
        }

        return false;
    }

    /// <summary>Fills in a sheet's marks, and returns whether any formula has a value other than 0.</summary>
    private static bool ReadSheet(ZipArchiveEntry part, SheetMarks sheet, HashSet<int> struckStyles)
    {
        bool hasCalculatedValue = false;
        int row = 0;
        int column = -1;
        foreach (XmlReader element in Elements(part))
        {
            switch (element.LocalName)
            {
                case "col" when IsSet(element, "hidden"):
                    sheet.HiddenColumns.Add((Whole(element, "min", 1) - 1, Whole(element, "max", 0) - 1));
                    break;
                case "row" when element.Depth == 2:
                    RowLoop.CheckCancellation(row);
                    row = Whole(element, "r", row + 1);
                    column = -1;
                    if (IsSet(element, "hidden"))
                    {
                        sheet.HiddenRows.Add(row);
                    }

                    break;
                case "c" when element.Depth == 3:
                    column = ColumnOf(element.GetAttribute("r")) ?? column + 1;
                    if (!element.IsEmptyElement && struckStyles.Contains(Whole(element, "s", 0)))
                    {
                        sheet.StruckRows.Add(row);
                    }

                    string? value = FormulaValue(element, out bool isFormula);
                    if (isFormula && value is null or "0")
                    {
                        (value is null ? sheet.UnsavedFormulas : sheet.ZeroedFormulas).Add((row, column));
                    }

                    hasCalculatedValue |= isFormula && value is not (null or "0");
                    break;
            }
        }

        return hasCalculatedValue;
    }

    /// <summary>Passes through a cell, and gives the value that follows its formula, or null if there is none.</summary>
    private static string? FormulaValue(XmlReader cell, out bool isFormula)
    {
        isFormula = false;
        if (cell.IsEmptyElement)
        {
            return null;
        }

        // Only a formula that gives text can rightly give nothing, as =IF(A1>0,A1,"") does.
        bool mayBeEmpty = cell.GetAttribute("t") is "str" or "inlineStr";
        string? value = null;
        bool isInValue = false;
        int depth = cell.Depth;
        while (cell.Read() && cell.Depth > depth)
        {
            if (cell.NodeType == XmlNodeType.Element && cell.Depth == depth + 1)
            {
                isFormula |= cell.LocalName == "f";
                isInValue = cell.LocalName is "v" or "is";
                value = isInValue && mayBeEmpty ? "" : value;
            }
            else if (isFormula && isInValue && cell.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                value = cell.Value;
            }
        }

        return value;
    }

    private static int? ColumnOf(string? address)
    {
        int number = 0;
        for (int i = 0; i < Math.Min(3, address?.Length ?? 0) && char.IsAsciiLetterUpper(address![i]); i++)
        {
            number = (26 * number) + address[i] - 'A' + 1;
        }

        return number == 0 ? null : number - 1;
    }

    private static bool IsSet(XmlReader element, string attribute) => element.GetAttribute(attribute) is "1" or "true";

    private static int Whole(XmlReader element, string attribute, int otherwise) =>
        int.TryParse(element.GetAttribute(attribute), out int value) ? value : otherwise;

    /// <summary>The one reader, standing at each element in turn.</summary>
    private static IEnumerable<XmlReader> Elements(ZipArchiveEntry part)
    {
        var settings = new XmlReaderSettings { CloseInput = true, CheckCharacters = false };
        using var reader = XmlReader.Create(part.Open(), settings);
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader;
            }
        }
    }
}
