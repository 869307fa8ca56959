using System.Globalization;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Matpower;

/// <summary>
/// Reads the assignments of literal values in a MATLAB file. Nothing is run. A statement that computes something is a
/// fault, since the tables above it would not be the case that its author meant.
/// </summary>
internal ref struct MatlabParser
{
    private readonly ReadOnlySpan<char> text;
    private readonly string file;
    private readonly Faults faults;
    private int at;
    private int line = 1;
    private string result = "mpc";

    private MatlabParser(ReadOnlySpan<char> text, string file, Faults faults)
    {
        this.text = text;
        this.file = file;
        this.faults = faults;
    }

    private readonly char Next => at < text.Length ? text[at] : '\0';

    private readonly ReadOnlySpan<char> RestOfLine
    {
        get
        {
            int length = text[at..].IndexOf('\n');
            return length < 0 ? text[at..] : text.Slice(at, length);
        }
    }

    /// <summary>The values by name, without the name of the structure: <c>bus</c> for <c>mpc.bus</c>.</summary>
    public static Dictionary<string, MatlabValue> Parse(string text, string file, Faults faults) =>
        new MatlabParser(text.ReplaceLineEndings("\n"), file, faults).Statements();

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '.';

    private Dictionary<string, MatlabValue> Statements()
    {
        Dictionary<string, MatlabValue> values = [];
        for (SkipSpace(); at < text.Length; SkipSpace())
        {
            if (Next is '\n' or ';' or ',' or '%' or '#')
            {
                SkipSeparator();
                continue;
            }

            int start = at;
            int startLine = line;
            string name = Name();
            if (name == "function")
            {
                result = Name() is { Length: > 0 } output ? output : result;
                at += RestOfLine.Length;
            }
            else if (name == "return")
            {
                break;
            }
            else if (name.Length > 0 && Next == '=' && Value(name) is { } value)
            {
                values[name.StartsWith($"{result}.", StringComparison.Ordinal) ? name[(result.Length + 1)..] : name] = value;
            }
            else if (name is not ("define_constants" or "end" or "endfunction") && !(name.Length == 0 && PassesIndexNames()))
            {
                at = start;
                line = startLine;
                throw new InputException(
                    $"{file}, line {line}: {Faults.Quote(RestOfLine.Trim().ToString())} is code, and the file "
                    + "is only read, never run. Load the case in MATPOWER and write it out with savecase.");
            }
        }

        return values;
    }

    /// <summary>Passes <c>[PQ, PV, ...] = idx_bus</c> or the like, which names the constants that are known anyway.</summary>
    private bool PassesIndexNames()
    {
        if (Take() != '[')
        {
            return false;
        }

        while (Name().Length > 0)
        {
            at += Next == ',' ? 1 : 0;
        }

        if (Next != ']')
        {
            return false;
        }

        at++;
        SkipSpace();
        return Next == '=' && Take() == '=' && Name() is "idx_ct" or "idx_bus" or "idx_gen" or "idx_brch" or "idx_cost";
    }

    private string Name()
    {
        SkipSpace();
        int start = at;
        while (IsNamePart(Next))
        {
            at++;
        }

        string name = text[start..at].ToString();
        SkipSpace();
        return name;
    }

    /// <summary>What follows an equals sign, or null if it is more than a literal.</summary>
    private MatlabValue? Value(string name)
    {
        at++;
        SkipSpace();
        var value = new MatlabValue(file, name, line, []);
        if (Next is '[' or '{')
        {
            Matrix(value, Take() == '[' ? ']' : '}');
        }
        else if (Next is '\'' or '"')
        {
            value.Rows.Add(new MatlabRow(line, [double.NaN], [Quoted()]));
        }
        else if (Number(Word()) is { } number)
        {
            value.Rows.Add(new MatlabRow(line, [number], null));
        }
        else
        {
            return null;
        }

        SkipSpace();
        return Next is '\n' or ';' or ',' or '%' or '#' || at == text.Length ? value : null;
    }

    private void Matrix(MatlabValue value, char close)
    {
        List<double> numbers = [];
        List<string?> texts = [];
        while (true)
        {
            SkipSpace();
            if (at == text.Length)
            {
                throw new InputException($"{value.Place}: the table has no closing {close}. The file may have been cut short.");
            }

            if (Next is '\n' or ';' or '%' or '#' || Next == close)
            {
                EndRow(value, numbers, texts);
                if (Next == close)
                {
                    at++;
                    return;
                }

                if (Next == '%' && value.Rows is [.., var last] && last.Line == line)
                {
                    last.Comment = RestOfLine[1..].Trim().ToString();
                }

                SkipSeparator();
            }
            else if (Next == ',')
            {
                at++;
            }
            else if (Next is '\'' or '"')
            {
                texts.AddRange(new string?[numbers.Count - texts.Count]);
                texts.Add(Quoted());
                numbers.Add(double.NaN);
            }
            else
            {
                numbers.Add(Cell(value));
            }
        }
    }

    private double Cell(MatlabValue value)
    {
        ReadOnlySpan<char> word = Word();
        double? number = Number(word);
        if (number is null)
        {
            faults.Add($"{file}, line {line}, {value.Name}: {Faults.Quote(word.ToString())} is not a number. "
                + "Write its value, since expressions are not worked out.", file);
        }

        return number ?? double.NaN;
    }

    private readonly void EndRow(MatlabValue value, List<double> numbers, List<string?> texts)
    {
        if (numbers.Count > 0)
        {
            RowLoop.CheckCancellation(value.Rows.Count);
            Limits.CheckShape(file, value.Rows.Count + 1, numbers.Count);
            value.Rows.Add(new MatlabRow(line, [.. numbers], texts.Count > 0 ? [.. texts] : null));
            numbers.Clear();
            texts.Clear();
        }
    }

    /// <summary>At least one character, so that reading always moves on.</summary>
    private ReadOnlySpan<char> Word()
    {
        int start = at;
        at = Math.Min(at + (Next == '\n' ? 0 : 1), text.Length);
        while (at < text.Length && !char.IsWhiteSpace(Next) && Next is not (',' or ';' or ']' or '}' or '%' or '#')
            && !Continues())
        {
            at++;
        }

        return text[start..at];
    }

    private static double? Number(ReadOnlySpan<char> word)
    {
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return number;
        }

        return word switch
        {
            "Inf" or "inf" or "+Inf" => double.PositiveInfinity,
            "-Inf" or "-inf" => double.NegativeInfinity,
            _ => ChangeCodes.Find(word),
        };
    }

    private string Quoted()
    {
        char quote = Take();
        int start = at;
        while (at < text.Length && Next != '\n')
        {
            if (Take() != quote)
            {
                continue;
            }

            if (Next != quote)
            {
                return text[start..(at - 1)].ToString().Replace($"{quote}{quote}", $"{quote}", StringComparison.Ordinal);
            }

            // A doubled mark stands for one.
            at++;
        }

        throw new InputException($"{file}, line {line}: a text has no closing {quote}. Add it.");
    }

    private char Take()
    {
        char taken = text[at];
        at++;
        return taken;
    }

    private void PassEndOfLine()
    {
        at = Math.Min(at + 1, text.Length);
        line++;
    }

    private readonly bool Continues() => Next == '.' && text[at..].StartsWith("...");

    private void SkipSpace()
    {
        while (at < text.Length && Next != '\n' && (char.IsWhiteSpace(Next) || Continues()))
        {
            if (Next == '.')
            {
                at += RestOfLine.Length;
                PassEndOfLine();
            }
            else
            {
                at++;
            }
        }
    }

    /// <summary>Passes one separator, a comment to the end of its line, or a block of comment.</summary>
    private void SkipSeparator()
    {
        if (Next is not ('%' or '#'))
        {
            line += Take() == '\n' ? 1 : 0;
            return;
        }

        bool startsLine = text[..at].TrimEnd(" \t") is [] or [.., '\n'];
        int depth = 0;
        while (at < text.Length)
        {
            ReadOnlySpan<char> comment = RestOfLine;
            if (startsLine)
            {
                depth += comment.Trim() switch { "%{" => 1, "%}" => -1, _ => 0 };
            }

            at += comment.Length;
            if (depth <= 0)
            {
                return;
            }

            PassEndOfLine();
        }
    }
}
