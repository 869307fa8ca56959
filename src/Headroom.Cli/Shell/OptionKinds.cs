using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>Adds options that check their own values. Each reads as null, false or empty when it is not given.</summary>
internal static class OptionKinds
{
    public static Option<bool> Flag(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<string?> Text(this Command command, string name, string valueName, string description) =>
        command.With(new Option<string?>(name) { Description = description, HelpName = valueName });

    /// <summary>An option that may be repeated.</summary>
    public static Option<string[]> Texts(this Command command, string name, string valueName, string description) =>
        command.With(
            new Option<string[]>(name) { Description = description, HelpName = valueName, Arity = ArgumentArity.OneOrMore });

    /// <summary>One of a few words, in any case. It reads as the word is spelt in <paramref name="choices"/>.</summary>
    public static Option<string?> Choice(this Command command, string name, string description, params string[] choices) =>
        command.Parsed(name, string.Join('|', choices), description, text =>
            Array.Find(
                choices, choice => choice.Replace('_', '-').Equals(text.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{name}: '{text}' is not known. Choose {Words.List(choices, int.MaxValue, "or")}."));

    /// <summary>A finite number, or a percentage such as 5%. With <paramref name="positive"/>, zero is refused too.</summary>
    public static Option<double?> Number(
        this Command command,
        string name,
        string valueName,
        string description,
        double min = double.MinValue,
        double max = double.MaxValue,
        bool positive = false) =>
        command.Parsed<double?>(name, valueName, description, text =>
        {
            double value = ParseNumber(name, text);
            return positive && value <= 0
                ? throw new InputException($"{name}: {text} must be above 0.")
                : Within(name, text, value, min, max);
        });

    public static Option<int?> Integer(
        this Command command, string name, string valueName, string description, int min = 0, int max = int.MaxValue) =>
        command.Parsed<int?>(name, valueName, description, text =>
        {
            double value = Within(name, text, ParseNumber(name, text), min, max);
            return double.IsInteger(value) ? (int)value : throw new InputException($"{name}: {text} must be a whole number.");
        });

    /// <summary>An option with a parser of its own, which throws <see cref="InputException"/> at a bad value.</summary>
    public static Option<T?> Parsed<T>(
        this Command command, string name, string valueName, string description, Func<string, T> parse) =>
        command.With(new Option<T?>(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Try(result, parse),
        });

    /// <summary>Commas are refused: the usual parser reads 1,1 as eleven.</summary>
    public static double ParseNumber(string optionName, string text, bool percent = true)
    {
        percent &= text.EndsWith('%');
        return double.TryParse(percent ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? percent ? value / 100 : value
            : throw new InputException(
                $"{optionName}: '{text}' is not a number."
                    + (text.Contains(',') ? " Write it without commas, as in 1.5 or 10000." : ""));
    }

    private static double Within(string name, string text, double value, double min, double max) =>
        value < min ? throw new InputException($"{name}: {text} is below {Words.Number(min)}, the least allowed.")
        : value > max ? throw new InputException(
            $"{name}: {text} is above {Words.Number(max)}, the most allowed."
            + (max <= 1 && value / 100 <= max ? $" For {text} percent write {Words.Number(value / 100)} or {text}%." : ""))
        : value;

    private static T? Try<T>(ArgumentResult result, Func<string, T> parse)
    {
        try
        {
            return parse(result.Tokens[^1].Value);
        }
        catch (InputException exception)
        {
            result.AddError(exception.Message);
            return default;
        }
    }

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }
}
