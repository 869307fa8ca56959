using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Headroom.Report;

/// <summary>
/// A result as JSON. Equal runs give the same bytes from any front end, so its notes always name settings as flags.
/// </summary>
public static class JsonWriter
{
    private const int FormatVersion = 1;

    /// <summary>The result as text.</summary>
    public static string Text(ResultDocument document, Provenance provenance) =>
        Utf8Text.Of(stream => Write(document, provenance, stream));

    /// <summary>Writes the result in UTF-8, and leaves the stream open.</summary>
    public static void Write(ResultDocument document, Provenance provenance, Stream stream)
    {
        var root = new Node();
        root.Add("format", json => json.WriteNumberValue(FormatVersion));
        root.Add("command", provenance.Command);
        root.Add("version", provenance.Version);
        root.Add("study", provenance.Study);
        root.Add("input_hash", provenance.InputHash);
        root.Add("verdict", document.WithFlags(document.Verdict));
        if (document.IsPartial)
        {
            root.Add("partial", json => json.WriteBooleanValue(true));
        }

        root.Add("input_warnings", json => WriteSentences(json, provenance.InputWarnings, document));
        root.Add("acknowledged_warnings", json => WriteAcknowledged(json, provenance.AcknowledgedWarnings, document));

        // Top-level figures come first, where someone who reads the file will see them.
        foreach (ResultTable table in document.Tables.Where(table => !table.IsCsvOnly).OrderBy(table => table.Key.Length > 0))
        {
            Place(table, root, document.WithFlags);
        }

        Node assumptions = root.Child("assumptions");
        foreach (Assumption assumption in document.Assumptions)
        {
            assumptions.Add(assumption.Key, assumption.Value);
        }

        root.Add("notes", json => WriteSentences(json, document.Notes, document));

        WriteIndented(stream, root.Write);
    }

    /// <summary>Writes JSON as people read it, ending in a line break.</summary>
    internal static void WriteIndented(Stream stream, Action<Utf8JsonWriter> write)
    {
        // The relaxed encoder keeps "Québec" and "±" readable. The HTML report does not embed this text.
        var options =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            write(writer);
        }

        WriteEscapingDirections(buffer.WrittenSpan, stream);
        stream.WriteByte((byte)'\n');
    }

    internal static void WriteCell(Utf8JsonWriter json, ResultCell cell)
    {
        switch (cell.Kind)
        {
            case CellKind.Text:
                json.WriteStringValue(cell.Text);
                break;
            case CellKind.WholeNumber:
                json.WriteNumberValue(cell.WholeNumber);
                break;
            case CellKind.YesOrNo:
                json.WriteBooleanValue(cell.IsTrue);
                break;
            case CellKind.Number when double.IsFinite(cell.Number):
                json.WriteNumberValue(cell.Number);
                break;
            case CellKind.Estimate:
                json.WriteStartObject();
                WriteProperty(json, "mean", cell.Estimate.Mean);
                WriteProperty(json, "se", cell.Estimate.StandardError);
                if (cell.Estimate.Upper95 is { } upper)
                {
                    WriteProperty(json, "upper95", upper);
                }

                json.WriteEndObject();
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }

    /// <summary>The encoder lets direction characters through. Only strings hold them, where an escape means the same.</summary>
    private static void WriteEscapingDirections(ReadOnlySpan<byte> json, Stream stream)
    {
        while (json.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int start)
        {
            Rune.DecodeFromUtf8(json[start..], out Rune rune, out int length);
            bool isUnsafe = rune.IsBmp && UnsafeCharacters.Has((char)rune.Value);
            stream.Write(json[..start]);
            stream.Write(isUnsafe ? Encoding.ASCII.GetBytes($"\\u{rune.Value:X4}") : json.Slice(start, length));
            json = json[(start + length)..];
        }

        stream.Write(json);
    }

    private static void WriteSentences(Utf8JsonWriter json, IReadOnlyList<string> sentences, ResultDocument document)
    {
        json.WriteStartArray();
        foreach (string sentence in sentences)
        {
            json.WriteStringValue(document.WithFlags(sentence));
        }

        json.WriteEndArray();
    }

    private static void WriteAcknowledged(Utf8JsonWriter json, IReadOnlyList<AcknowledgedWarning> all, ResultDocument document)
    {
        json.WriteStartArray();
        foreach (AcknowledgedWarning each in all)
        {
            json.WriteStartObject();
            json.WriteString("warning", document.WithFlags(each.Warning));
            json.WriteString("reason", each.Reason);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteProperty(Utf8JsonWriter json, string name, ResultCell cell)
    {
        json.WritePropertyName(name);
        WriteCell(json, cell);
    }

    private static void Place(ResultTable table, Node root, Func<string, string> wording)
    {
        string[] path = table.Key.Split('.', StringSplitOptions.RemoveEmptyEntries);
        if (table.Shape == TableShape.List)
        {
            path[..^1].Aggregate(root, (parent, name) => parent.Child(name)).Add(path[^1], json =>
            {
                json.WriteStartArray();
                for (int row = 0; row < table.RowCount; row++)
                {
                    WriteRow(json, table.Columns, row, wording);
                }

                json.WriteEndArray();
            });
            return;
        }

        Node node = path.Aggregate(root, (parent, name) => parent.Child(name));
        if (table.Shape == TableShape.Figures)
        {
            foreach (ResultColumn column in table.Columns)
            {
                node.Add(column.Key, column.Cells[0]);
            }

            return;
        }

        foreach (int row in Enumerable.Range(0, table.RowCount))
        {
            node.Add(
                table.Columns[0].Cells[row].Text,
                table.Shape == TableShape.Map
                    ? json => WriteCell(json, table.Columns.Skip(1).Single().Cells[row])
                    : json => WriteRow(json, table.Columns.Skip(1), row, wording));
        }
    }

    private static void WriteRow(Utf8JsonWriter json, IEnumerable<ResultColumn> columns, int row, Func<string, string> wording)
    {
        json.WriteStartObject();
        foreach (ResultColumn column in columns)
        {
            WriteProperty(json, column.Key, column.Worded(row, wording));
        }

        json.WriteEndObject();
    }

    /// <summary>An object that several tables may add to, and that refuses a key twice.</summary>
    private sealed class Node
    {
        private readonly OrderedDictionary<string, Action<Utf8JsonWriter>> members = [];
        private readonly Dictionary<string, Node> children = [];

        public void Add(string name, Action<Utf8JsonWriter> write) => members.Add(name, write);

        public void Add(string name, ResultCell cell) => Add(name, json => WriteCell(json, cell));

        public Node Child(string name)
        {
            if (!children.TryGetValue(name, out Node? child))
            {
                child = new Node();
                children[name] = child;
                Add(name, child.Write);
            }

            return child;
        }

        public void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            foreach ((string name, Action<Utf8JsonWriter> write) in members)
            {
                json.WritePropertyName(name);
                write(json);
            }

            json.WriteEndObject();
        }
    }
}
