using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Reads a table with a row for each day and a column for each step, by giving each step a row of its own.</summary>
internal sealed class DayRows(Table table, StepHeaders steps, LayoutReader reader)
{
    private const int RowsSearched = 100;

    /// <summary>Totals are often rounded.</summary>
    private const double TotalTolerance = 0.002;

    /// <summary>Stands where messages would name the column that numbers the steps, which the file does not have.</summary>
    private const string StepLabel = "the order of the columns";

    private readonly SeriesSource source = reader.Source;

    /// <summary>The columns that are no step, and that nothing has taken yet.</summary>
    private readonly List<int> others = [.. Enumerable.Range(0, table.Headers.Count).Where(column => !steps.Has(column))];

    public static List<SeriesPart> Read(RawTable raw, string name, LayoutReader reader)
    {
        int? header = Enumerable.Range(0, Math.Min(raw.RowCount, RowsSearched))
            .Cast<int?>()
            .FirstOrDefault(row => StepHeaders.Find(raw.Texts(row!.Value)) is not null);
        Table table = reader.Open(raw, name, header);
        if (StepHeaders.Find(table.Headers) is not { } steps)
        {
            reader.Faults.Add($"{name}: layout = \"day-rows\" needs a header with a column for each step from midnight to " +
                $"midnight, such as 1 to 24 or 0:15 to 24:00. {table.HeaderSentence}");
            return [];
        }

        if (Objection(table, steps, reader.Source) is { } objection)
        {
            reader.Faults.Add($"{name}: {objection}");
            return [];
        }

        return new DayRows(table, steps, reader).Read();
    }

    /// <summary>The headers settle the steps, so a setting that says otherwise would be ignored.</summary>
    private static string? Objection(Table table, StepHeaders steps, SeriesSource source)
    {
        if (table.RowCount == 0)
        {
            return "there are no rows under the header. Add a row for each day.";
        }

        if (source.Stamps == (steps.NameStarts ? StampMeaning.End : StampMeaning.Start))
        {
            return $"each row is taken from midnight, so its headers mark the {(steps.NameStarts ? "start" : "end")} of each " +
                "step, but stamps says otherwise. Remove stamps, or give the file a row for each step.";
        }

        return (source.StepSeconds ?? steps.StepSeconds) == steps.StepSeconds
            ? null
            : $"its headers are {TimeWords.Span(steps.StepSeconds)} apart, but step_minutes says otherwise. To resample, " +
                "move step_minutes to the top of study.toml.";
    }

    private List<SeriesPart> Read()
    {
        int faultsBefore = reader.Faults.Count;
        LocalDate[] dates = Dates();
        int[] summedOver = [.. source.SumOver.Select(column => Take(column, "sum_over")).OfType<int>()];
        int? names = source.NameColumn is { } stated ? Take(stated, "name_column") : NameColumn(dates, summedOver);
        int[][] columns = reader.Faults.Count > faultsBefore ? [] : new DaySteps(table, steps, reader).Of(dates);
        if (reader.Faults.Count > faultsBefore || !AccountForOthers(columns))
        {
            return [];
        }

        reader.Faults.Note($"{table.Name}: a row for each day, with its steps in {table.Label(steps.Regular[0])} to " +
            $"{table.Label(steps.Regular[^1])}{(names is { } named ? $" and names in {table.Label(named)}" : "")}.");
        string values = steps.Unit is null ? "value" : $"value ({steps.Unit})";
        string[] headers = ["date", StepLabel, "name", values, .. summedOver.Select(column => table.Headers[column])];
        var cells = new RearrangedCells(table, headers, columns.Sum(day => day.Length));
        for (int row = 0; row < table.RowCount; row++)
        {
            string date = dates[row].ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            string name = names is { } column ? table.Text(row, column) : reader.DefaultName;
            for (int step = 0; step < columns[row].Length; step++)
            {
                cells.Raw.AddText(0, date);
                cells.Raw.AddNumber(1, step + 1);
                cells.Raw.AddText(2, name);
                cells.Raw.AddCell(3, columns[row][step] == DaySteps.Absent ? [] : table.Cell(row, columns[row][step]));
                for (int part = 0; part < summedOver.Length; part++)
                {
                    cells.Raw.AddCell(4 + part, table.Cell(row, summedOver[part]));
                }

                cells.Raw.EndRow(table.RowNumber(row), headers.Length);
            }
        }

        SeriesSource asRearranged = source with
        {
            TimeColumn = null,
            DateColumn = null,
            HourColumn = null,
            MinuteColumn = null,
            PeriodColumn = StepLabel,
            NameColumn = "name",
            ValueColumn = values,
            Stamps = StampMeaning.Period,
            StepSeconds = steps.StepSeconds,
        };
        return reader.Series(reader.Open(cells), asRearranged, reader.Offered);
    }

    private int? Take(string header, string setting)
    {
        int? column = SeriesColumns.Find(table, header, setting);
        others.RemoveAll(other => other == column);
        return column;
    }

    private int? Take(Predicate<int> fits)
    {
        int index = others.FindIndex(fits);
        int? column = index < 0 ? null : others[index];
        others.RemoveAll(other => other == column);
        return column;
    }

    private LocalDate[] Dates()
    {
        bool HoldsDates(int column) => DayHeadings.HoldsDate(table.Text(0, column), out _)
            || (Spelling.Key(table.Headers[column]).Contains("date") && StampText.TryParse(table.Text(0, column), out _));
        int? dateColumn = (source.DateColumn ?? source.TimeColumn) is { } stated ? Take(stated, "date_column") : Take(HoldsDates);
        Stamp?[] stamps = [];
        if (dateColumn is { } column)
        {
            stamps = StampColumn.Read(table, column, [], isSeries: true);
        }
        else if (DateParts.Find(table, steps, reader) is var (year, month, day))
        {
            others.RemoveAll(other => other == year || other == month || other == day);
            stamps = [.. table.Rows.Select(row => FromParts(row.Index, year, month, day))];
        }
        else
        {
            reader.Faults.Add($"{table.Name}: no column holds the dates. State date_column {reader.Under}.");
        }

        return [.. stamps.OfType<Stamp>().Select(stamp => new LocalDate(stamp.Year, stamp.Month, stamp.Day))];
    }

    private Stamp? FromParts(int row, int year, int month, int day)
    {
        string text = $"{table.Text(row, year)}-{table.Text(row, month)}-{table.Text(row, day)}";
        if (StampText.TryParse(text, out Stamp stamp) && stamp is { MaySwap: false, HasClock: false })
        {
            return stamp;
        }

        table.Fault(row, day, $"{Faults.Quote(text)} is not a year, a month and a day. Mend them; the year needs four digits.");
        return null;
    }

    /// <summary>The column of words that tells a day's rows apart or, with a row a day, one that never changes.</summary>
    private int? NameColumn(LocalDate[] dates, int[] summedOver)
    {
        if (dates.Length < table.RowCount)
        {
            return null;
        }

        string PartOf(int row) => string.Join('\n', summedOver.Select(column => table.Text(row, column)));
        int[] rows = [.. Enumerable.Range(0, dates.Length)];
        bool HoldsWords(int column) => table.Text(0, column) is { Length: > 0 } text && !NumberText.LooksNumeric(text);
        int Distinct(Func<int, string> text) => rows.DistinctBy(row => (dates[row], PartOf(row), text(row))).Count();
        int days = Distinct(_ => "");
        if (days == rows.Length)
        {
            return Take(column => HoldsWords(column) && rows.DistinctBy(row => table.Text(row, column)).Count() == 1);
        }

        // With none, the rows are duplicates. With several, a zone may be made up of parts, or a fuel given twice.
        int[] telling = [.. others.Where(column => HoldsWords(column) && Distinct(row => table.Text(row, column)) > days)];
        if (telling.Length > 1)
        {
            int likeliest = telling.MaxBy(column => Distinct(row => table.Text(row, column)));
            string choices = Faults.List(telling.Select(table.Label));
            var advice = SettingAdvice.OfText("name_column", table.Headers[likeliest], $"Or another of {choices}.");
            reader.Faults.Add($"{table.Name}: a day has several rows, and any of {choices} could name their series. State " +
                $"{reader.Faults.Advise(advice)} or another {reader.Under}.");
        }

        return Take(column => telling.Contains(column));
    }

    /// <summary>Names the unused columns. False if one is a day's total, and so shows that a unit must be stated.</summary>
    private bool AccountForOthers(int[][] columns)
    {
        int[] named = [.. others.Where(column => table.Headers[column].Length > 0)];
        if (named.Length > 0)
        {
            reader.Faults.Note($"{table.Name}: these columns are not used: {Faults.List(named.Select(table.Label))}.");
        }

        bool namesUnit = source.Unit is not null || steps.Unit is not null || table.Titles.Any(title =>
            NamedUnits.In(title.Text).Exists(unit => unit.Measure.Dimension is Dimension.Power or Dimension.Energy));
        if (namesUnit || Array.FindIndex(named, column => IsTotal(column, columns)) is not (>= 0 and int index))
        {
            return true;
        }

        NamedUnit? written = NamedUnits.In(table.Headers[named[index]]).Find(unit => unit.Measure.Dimension == Dimension.Energy);
        if (steps.StepSeconds == 3600 && written is null or { Measure.IsBase: true })
        {
            return true;
        }

        var advice = SettingAdvice.OfText("unit", written?.Written ?? "MWh", "Or kWh, or MW if the cells are power.");
        reader.Faults.Add($"{table.Name}, {table.Label(named[index])}: it is the sum of each day's cells, so they seem to be " +
            $"the energy of {TimeWords.Span(steps.StepSeconds)}, and not MW. State {reader.Faults.Advise(advice)} " +
            $"{reader.Under}, or unit = \"MW\" if they are power all the same.");
        return false;
    }

    private bool IsTotal(int column, int[][] columns)
    {
        // Either decimal mark will do, as long as the sum and the total agree under it.
        bool Agrees(int row, char mark)
        {
            double Value(int cell) => NumberText.TryParse(table.Text(row, cell), mark, out double value, out _) ? value : 0;
            double sum = columns[row].Where(cell => cell != DaySteps.Absent).Sum(Value);
            return sum != 0 && Math.Abs(sum - Value(column)) <= TotalTolerance * Math.Abs(sum);
        }

        return Enumerable.Range(0, Math.Min(table.RowCount, RowsSearched)).Any(row => Agrees(row, '.') || Agrees(row, ','));
    }
}
