using System.Globalization;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Credit;

/// <summary>Some calendar months under a name.</summary>
internal sealed record Season(string Name, IReadOnlyList<int> MonthNumbers)
{
    /// <summary>Named by their months, which suits both hemispheres.</summary>
    public static IReadOnlyList<Season> Quarters { get; } =
        [Parse("Dec-Feb"), Parse("Mar-May"), Parse("Jun-Aug"), Parse("Sep-Nov")];

    public Months Months => new(MonthNumbers);

    /// <summary>The months as <see cref="Parse"/> reads them, such as <c>Dec-Feb</c>.</summary>
    public string MonthsText => MonthNumbers.Count == 12 ? "Jan-Dec" : string.Join(' ', Runs());

    public static string NameOf(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    /// <summary>
    /// Months by name or number, and ranges of them that may pass the new year: <c>Jun-Aug</c>, <c>11-3</c>, <c>1 2 12</c>.
    /// </summary>
    /// <exception cref="InputException">Something in the text is not a month.</exception>
    public static Season Parse(string months, string? name = null)
    {
        string joined = string.Join('-', months.Replace(" to ", "-", StringComparison.OrdinalIgnoreCase)
            .Split(['-', '–', '—'], StringSplitOptions.TrimEntries));
        List<int> numbers = [];
        foreach (string part in joined.Split([' ', ',', ';', '+'], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(""))
        {
            string[] ends = part.Split('-');

            // A spreadsheet turns 6-8 into a date such as 8-Jun, which must not be read as August to June.
            if (ends.Length > 2 || ends.Any(end => MonthOf(end) == 0) || char.IsDigit(ends[0][0]) != char.IsDigit(ends[^1][0]))
            {
                throw new InputException(
                    $"\"{Spelling.Brief(months)}\" is not a list of months. Write names, as in Jun-Aug or Jan Feb Dec.");
            }

            int first = MonthOf(ends[0]);
            numbers.AddRange(
                Enumerable.Range(first - 1, ((MonthOf(ends[^1]) - first + 12) % 12) + 1).Select(month => (month % 12) + 1));
        }

        var season = new Season("", [.. numbers.Distinct()]);
        return season with { Name = name ?? season.MonthsText };
    }

    public bool IsIn(Timeline timeline) => timeline.Years.Any(year => year.Weight > 0
        && MonthNumbers.Any(month => timeline.Calendar.Month.AsSpan(year.FirstStep, year.StepCount).Contains((byte)month)));

    private static int MonthOf(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? (number <= 12 ? number : 0)
        : word.Length < 3 ? 0
        : Array.FindIndex(
            CultureInfo.InvariantCulture.DateTimeFormat.MonthNames,
            name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase)) + 1;

    private IEnumerable<string> Runs()
    {
        foreach (int first in MonthNumbers.Where(month => !MonthNumbers.Contains(((month + 10) % 12) + 1)))
        {
            int last = first;
            while (MonthNumbers.Contains((last % 12) + 1))
            {
                last = (last % 12) + 1;
            }

            yield return first == last ? NameOf(first) : $"{NameOf(first)}-{NameOf(last)}";
        }
    }
}
