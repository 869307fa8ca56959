using System.Globalization;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Reads a column of values in the unit that is stated for it, and questions any other that its file names.</summary>
internal sealed class SeriesUnits(Table table, SeriesSource source, bool isLoad)
{
    private readonly UnitEvidence evidence = new(table, source);

    /// <summary>For each doubt, the columns that share it.</summary>
    private readonly OrderedDictionary<string, List<string>> doubts = [];

    /// <summary>The units that the file names outside the headers of its series, each with its place.</summary>
    private List<(NamedUnit Unit, string Place)> Elsewhere => field ??= FindElsewhere();

    /// <summary>The units that are named around the table: in the name of its file or sheet, or on a sheet of notes.</summary>
    private List<(NamedUnit Unit, string Place)> Around => field ??= FindAround();

    /// <summary>A series' name: its header less the unit. A (W) stays, as it may stand for West.</summary>
    public static string NameOf(string header) =>
        Measure.SplitBracket(header) is (var stem, { } unit) && !IsWatts(unit) ? stem : header;

    /// <summary>The unit that ends a header, as in <c>North (GW)</c> or <c>north_gw</c>.</summary>
    public static Measure? AtEnd(string header)
    {
        Measure? suffix = Measure.Split(header).Measure;
        Measure? unit = Measure.SplitBracket(header).Measure
            ?? (suffix?.Dimension is Dimension.Power or Dimension.Energy or Dimension.Ratio ? suffix : null);
        return unit is null || IsWatts(unit) ? null : unit;
    }

    /// <summary>A unit of power or energy that a header sets apart from its other words, by brackets or by "in".</summary>
    public static NamedUnit? AmidWords(string header) => AtEnd(header) is not null ? null : PowerUnits.In(header).Find(
        unit => IsOfLoad(unit.Measure) && !FollowsNumber(header, unit) && IsSetApart(header, unit)
            && PowerUnits.MultipleOf(header, unit) is null);

    /// <summary>The unit of a header, for a look at its values before they are converted.</summary>
    public static Measure AsWritten(string header) => AtEnd(header) ?? AmidWords(header)?.Measure ?? Measure.Megawatt;

    /// <summary>Whether a header ends in a letter that is a name and no unit, as (F) is beside (G).</summary>
    public bool EndsInLetter(string header) => header is [.., '(', var letter, ')'] && table.Headers.Any(
        other => other is [.., '(', >= 'A' and <= 'Z' and var sibling, ')'] && sibling != letter && !"CFKW".Contains(sibling));

    /// <summary>A column in megawatts, per unit or degrees Celsius.</summary>
    public double[] Values(int column, int stepSeconds)
    {
        string header = table.Headers[column];
        NamedUnit? amid = EndsInLetter(header) ? null : AmidWords(header);
        NamedUnit? unlikely = isLoad && amid is not null && evidence.IsUnlikely(column, amid.Measure) ? amid : null;
        amid = unlikely is null ? amid : null;
        Measure? written = EndsInLetter(header) ? null : AtEnd(header) ?? (isLoad ? amid?.Measure : null);
        Measure? unit = source.Unit ?? written;
        if (source.Unit is not null && (written ?? amid?.Measure) is { } other && other != source.Unit
            && !evidence.HasMultiple(column))
        {
            table.Faults.Warn(
                $"{table.Name}, {table.Label(column)}: the unit stated for the file is used, not the one in this header.");
        }

        if (isLoad && unit is not null && !IsOfLoad(unit))
        {
            table.Faults.Add(
                $"{table.Name}, {table.Label(column)}: its unit is not one of load. Choose the columns to use in study.toml.");
        }

        double[] values = table.Numbers(new Match(column, unit ?? (isLoad ? Measure.Megawatt : null)));

        // Load in MWh is the energy of a step, but a profile in MWh may be the size of a reservoir.
        double stepHours = stepSeconds / 3600.0;
        bool perStep = (isLoad ? unit : source.Unit)?.Dimension == Dimension.Energy;
        double divisor = (source.DivideBy ?? 1) * (perStep ? stepHours : 1);
        for (int row = 0; divisor != 1 && row < values.Length; row++)
        {
            values[row] /= divisor;
        }

        if (isLoad && unit is not null && amid is not null && source.Unit is null)
        {
            table.Faults.Note($"{table.Name}: {table.Label(column)} was read in {amid.Written}.");
        }

        if (unlikely is not null && source.Unit is null)
        {
            QuestionUnlikely(column, unlikely);
        }

        if (!isLoad || source.Unit is not null || unlikely is not null || !QuestionHeader(column, unit))
        {
            bool hasOwnUnit = (written ?? amid?.Measure) is not null;
            Question(column, unit, hasOwnUnit, isHeaderSettled: unlikely is not null, stepHours, values);
        }

        return values;
    }

    /// <summary>Warns of the doubts that were raised since the last call.</summary>
    public void Report()
    {
        foreach ((string doubt, List<string> labels) in doubts)
        {
            table.Faults.Warn($"{table.Name}, {Faults.List(labels, 4)}: {doubt}");
        }

        doubts.Clear();
    }

    private static bool IsWatts(Measure unit) => IsOfLoad(unit) && unit.Over == Measure.Watt.Over;

    private static bool IsOfLoad(Measure unit) => PowerUnits.IsOfLoad(unit);

    /// <summary>In "Wind 100 MW" or "peak: 85 GW" the unit is that of the number.</summary>
    private static bool FollowsNumber(string text, NamedUnit unit)
    {
        string before = text[..unit.Start].TrimEnd().TrimEnd('万', '萬', '亿', '億', '만');
        string number = before[(before.LastIndexOfAny([' ', '(', '[', '_']) + 1)..];
        bool isYear = number is ['1', '9', _, _] or ['2', '0', _, _] && !number.EndsWith("00", StringComparison.Ordinal);
        return number is [.., >= '0' and <= '9'] && !isYear;
    }

    private static bool IsSetApart(string text, NamedUnit unit) =>
        (unit.Start > 0 && text[unit.Start - 1] is '(' or '[' or '（')
        || (!char.IsAscii(unit.Written[0]) && text.EndsWith($", {unit.Written}", StringComparison.Ordinal))
        || text.AsSpan(0, unit.Start).EndsWith(" in ", StringComparison.OrdinalIgnoreCase);

    /// <summary>The megawatts that a value of 1 stands for.</summary>
    private static double Megawatts(Measure unit, double stepHours) =>
        unit.Times / unit.Over / (unit.Dimension == Dimension.Energy ? stepHours : 1);

    /// <summary>The units that a text gives for its values, with any multiple, less those of its own numbers.</summary>
    private static IEnumerable<NamedUnit> Declared(string text) => PowerUnits.In(text)
        .Select(unit => PowerUnits.MultipleOf(text, unit) ?? (FollowsNumber(text, unit) ? null : unit)).OfType<NamedUnit>();

    private void QuestionUnlikely(int column, NamedUnit unit)
    {
        bool isWatts = IsWatts(unit.Measure);
        if (isWatts && evidence.FitsInMegawatts(column, unit.Measure))
        {
            table.Faults.Note($"{table.Name}: the {unit.Written} in {table.Label(column)} was taken as part of its name.");
            return;
        }

        string cure = isWatts
            ? $"state {SettingAdvice.OfText("unit", unit.Written)} in study.toml for a file that holds only such columns"
            : $"end the header with ({PowerUnits.InLatin(unit)})";
        Doubt(column, $"its header names {unit.Written}, but the values were read in MW, as that unit would leave the area an " +
            $"unlikely size. If they are in {unit.Written}, the load is out by a factor of a thousand or more. " +
            $"In that case {cure}.");
    }

    /// <summary>Questions a multiple in a load's header, or brackets that are not understood. False if it has neither.</summary>
    private bool QuestionHeader(int column, Measure? used)
    {
        string header = table.Headers[column];
        NamedUnit? multiple = evidence.Multiple(column);
        if (multiple is not null && multiple.Measure != (used ?? Measure.Megawatt))
        {
            Doubt(column, "the header names a multiple of a unit, which was not applied. " +
                $"If the values are in units of {multiple.Written}, the load is out by a large factor. {Cure(multiple, null)}");
            return true;
        }

        bool hasUnit = used is not null || PowerUnits.In(header).Exists(unit => IsOfLoad(unit.Measure));
        if (multiple is null && HeaderBrackets.Unknown(header, hasUnit, table.Headers) is { } part)
        {
            Doubt(column, $"{Faults.Quote(part)} in the header may be a unit or a multiple, but is not understood. " +
                "If it is one, the load may be out by a large factor. State the true unit for the file in study.toml, as in " +
                "unit = \"MW\" or unit = \"10 MW\".");
            return true;
        }

        return false;
    }

    private void Question(int column, Measure? unit, bool hasOwnUnit, bool isHeaderSettled, double stepHours, double[] values)
    {
        string header = table.Headers[column];
        bool isSettled = isHeaderSettled || source.Unit is not null || AtEnd(header) is not null || EndsInLetter(header);
        List<(NamedUnit Unit, string Place)> named = isSettled ? [] :
            [.. Declared(header).Where(each => !isLoad || !evidence.IsName(column, each)).Select(each => (each, "its header"))];
        named.AddRange(hasOwnUnit && source.Unit is not null ? [] : Elsewhere);
        named.AddRange(hasOwnUnit || source.Unit is not null ? [] : Around.Where(each => evidence.CouldBeIn(column, each.Unit)));
        named.RemoveAll(each => !IsOfLoad(each.Unit.Measure) && (isLoad || each.Unit.Measure != Measure.Percent));
        if (!isLoad)
        {
            QuestionProfile(column, unit, named, stepHours, values);
            return;
        }

        // A title may name the units of other columns too, so one that agrees with a stated unit is enough.
        double used = Megawatts(unit ?? Measure.Megawatt, stepHours);
        bool Differs((NamedUnit Unit, string) each) => Megawatts(each.Unit.Measure, stepHours) != used;
        if (named.Exists(Differs) && (unit is null || named.TrueForAll(Differs)))
        {
            (NamedUnit other, string place) = named.Find(Differs);
            double ratio = used / Megawatts(other.Measure, stepHours);
            string effect = ratio > 1 ? $"{Factor(ratio)} times too large" : $"{Factor(1 / ratio)} times too small";
            string? doubt = unit is null && named.TrueForAll(Differs) ? null : "The file also names another unit.";
            Doubt(column, $"{place} names {other.Written}, but the values were read in " +
                $"{(unit is null ? "MW" : source.Unit is null ? "the unit of the header" : "the stated unit")}. " +
                $"If they are in {other.Written}, the load is {effect}. {Cure(other, doubt)}");
        }

        static string Factor(double ratio) => ratio.ToString("#,0.##", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// A profile in kW may be that of a 1 kW plant, or be divided by a capacity in kW. Its size tells whether the unit matters.
    /// </summary>
    private void QuestionProfile(
        int column, Measure? unit, List<(NamedUnit Unit, string Place)> named, double stepHours, double[] values)
    {
        if (source.Unit is not null)
        {
            return;
        }

        bool isEnergy = (unit ?? named.FirstOrDefault().Unit?.Measure)?.Dimension == Dimension.Energy;
        if (isEnergy && source.DivideBy is not null && stepHours != 1)
        {
            NamedUnit energy = unit is null ? named[0].Unit : NamedUnits.In(table.Headers[column]).LastOrDefault()
                ?? new NamedUnit("MWh", unit, 0);
            Doubt(column, $"the values are in {energy.Written}, but were divided by divide_by as if they were power. " +
                $"If they are the energy of each step, the profile is wrong by the step's length in hours. {Cure(energy, null)}");
            return;
        }

        int other = named.FindIndex(each => !each.Unit.Measure.IsBase);
        if (unit is null && other >= 0 && !IsPerUnit(values))
        {
            (NamedUnit found, string place) = named[other];
            Doubt(column, $"{place} names {found.Written}, but the values were taken as they stand. " +
                $"The profile may be out by a large factor. {Cure(found, "divide_by must then be in MW.")}");
        }
    }

    /// <summary>Whether the greatest value is a likely share of a capacity.</summary>
    private static bool IsPerUnit(double[] values) =>
        values.Where(value => !double.IsNaN(value)).DefaultIfEmpty().Max() is 0 or (>= 0.01 and <= 1.2);

    private string Cure(NamedUnit unit, string? doubt) => "State the true unit for the file in study.toml, as in " +
        $"{table.Faults.Advise(SettingAdvice.OfText("unit", unit.Written, doubt))}.";

    private void Doubt(int column, string doubt)
    {
        doubts.TryAdd(doubt, []);
        doubts[doubt].Add(table.Label(column));
    }

    private List<(NamedUnit Unit, string Place)> FindAround()
    {
        string[] names = table.Raw.Name.Split(", sheet ", 2);
        List<(string Text, string Place)> texts = [(Path.GetFileNameWithoutExtension(names[0]), "the file's name")];
        texts.AddRange(names.Skip(1).Select(sheet => (sheet, "the sheet's name")));
        texts.AddRange(table.Raw.NotesElsewhere);
        return [.. texts.SelectMany(each => Declared(each.Text).Select(unit => (unit, each.Place)))];
    }

    private List<(NamedUnit Unit, string Place)> FindElsewhere()
    {
        var found = new List<(NamedUnit, string)>();

        // A key beside a number, such as "Size (kW), 8", gives the unit of that number.
        foreach (Title title in table.Titles.Where(title => title.Cells is not [_, var value] || !NumberText.LooksNumeric(value)))
        {
            found.AddRange(Declared(title.Text).Select(unit => (unit, $"row {title.RowNumber}")));
        }

        // Some files give the unit a column of its own. A name such as KW is not spelt as a unit is.
        for (int column = 0; column < table.Headers.Count; column++)
        {
            string cell = table.Text(0, column);
            if (cell is ['k' or 'M' or 'G' or 'T', 'W'] or [_, 'W', 'h'] && Measure.Parse(cell) is { } measure
                && !LongForm.IsNameHeader(table.Headers[column]))
            {
                found.Add((new NamedUnit(cell, measure, 0), $"the column {table.Label(column)}"));
            }
        }

        return found;
    }
}
