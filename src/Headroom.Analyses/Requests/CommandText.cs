using System.Text;
using Headroom.Report;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>Requests and messages as the <c>headroom</c> command spells them.</summary>
public static class CommandText
{
    /// <summary>Flags that say how a run goes, which messages name though no request holds them.</summary>
    private static readonly string[] RunKeys = ["out", "json", "round"];

    /// <summary>The flag of a key: <c>--load-scale</c> for <c>load_scale</c>.</summary>
    public static string Flag(string key) => $"--{key.Replace('_', '-')}";

    /// <summary>
    /// A message with its settings spelled as flags. The libraries name a setting by its key in backticks, alone or with a
    /// value: <c>`engine = exact`</c> becomes <c>--engine exact</c>. Other text is left as it is.
    /// </summary>
    public static string WithFlags(string message)
    {
        var spelled = new StringBuilder();
        string rest = message;
        while (rest.Split('`', 3) is [var before, var mention, var after])
        {
            // Where the text between two backticks is no setting, the second may yet open one.
            string? flag = AsFlag(mention);
            spelled.Append(before).Append(flag ?? $"`{mention}");
            rest = flag is null ? $"`{after}" : after;
        }

        return spelled.Append(rest).ToString();
    }

    /// <summary>The words after <c>headroom</c> that ask for the same as a request.</summary>
    public static IReadOnlyList<string> WordsOf(Request request)
    {
        Analysis analysis = request.GetAnalysis();
        List<string> words = [analysis.Name];
        foreach (Setting setting in analysis.ArgumentsFirst)
        {
            words.AddRange(setting.TextsIn(request).SelectMany(text => WordsOf(setting, text)));
        }

        return words;
    }

    /// <summary>A whole command, as it would be typed after the prompt of a POSIX shell.</summary>
    public static string Line(IEnumerable<string> words) => "headroom " + string.Join(' ', words.Select(Quote));

    /// <summary>Quotes a word for a POSIX shell, so that it stays one word of text and a terminal can show it.</summary>
    public static string Quote(string word)
    {
        if (word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:+,%@".Contains(c)))
        {
            return word;
        }

        return UnsafeCharacters.AreIn(word) ? ByPrintf(word) : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }

    /// <summary>The known command or flag that a typed one is most likely a slip for; null if none is close.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) => Spelling.Nearest(typed, known);

    /// <summary>Has the shell make a word from the octal codes of its bytes. Not every sh knows $'...'.</summary>
    private static string ByPrintf(string word)
    {
        static string Spell(byte code) => char.IsAsciiLetterOrDigit((char)code) || " _./=:+,".Contains((char)code)
            ? $"{(char)code}"
            : $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";

        // The shell drops line breaks from the end of a command's output, but the last of IFS's three characters is one.
        string body = word.TrimEnd('\n');
        string breaks = string.Concat(Enumerable.Repeat("${IFS#??}", word.Length - body.Length));
        return $"\"$(printf '{string.Concat(Encoding.UTF8.GetBytes(body).Select(Spell))}'){breaks}\"";
    }

    private static string[] WordsOf(Setting setting, string text)
    {
        if (setting.IsArgument)
        {
            // Arguments are paths, and one that starts with a hyphen would be taken for a flag.
            return [text.StartsWith('-') ? $"./{text}" : text];
        }

        string flag = Flag(setting.Key);
        if (setting.IsSwitch)
        {
            return [flag];
        }

        return text.StartsWith('-') ? [$"{flag}={text}"] : [flag, text];
    }

    /// <summary>The flag, with any value, for what stands between two backticks; null if that names no setting.</summary>
    private static string? AsFlag(string mention)
    {
        string[] keyAndValue = mention.Split(" = ", 2);
        string key = keyAndValue[0];
        bool isFlag = RunKeys.Contains(key)
            || Analysis.All.Any(analysis => analysis.Settings.Any(setting => setting.Key == key && !setting.IsArgument));
        if (!isFlag)
        {
            return null;
        }

        return keyAndValue.Length == 1 ? Flag(key) : $"{Flag(key)} {keyAndValue[1]}";
    }
}
