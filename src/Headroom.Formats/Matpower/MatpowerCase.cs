using Headroom.Formats.Tables;

namespace Headroom.Formats.Matpower;

/// <summary>The tables of a case file, checked for shape.</summary>
internal sealed class MatpowerCase(string file, Dictionary<string, MatlabValue> values, Faults faults)
{
    private readonly HashSet<string> asked = ["version", "areas", "bus_name", "gentype", "genfuel", "gen_name"];

    public string File => file;

    public Faults Faults => faults;

    /// <summary>The fields that no one has asked for.</summary>
    public IEnumerable<(string Key, string Name)> Unread =>
        values.Where(each => !asked.Contains(each.Key)).Select(each => (each.Key, each.Value.Name));

    /// <summary>A field as it is, or an empty one.</summary>
    public MatlabValue Field(string name)
    {
        asked.Add(name);
        return values.GetValueOrDefault(name) ?? new MatlabValue(file, name, 0, []);
    }

    /// <summary>
    /// A table of numbers. Its rows are of one width, as MATLAB demands, unless it is <paramref name="ragged"/>.
    /// </summary>
    public MatlabValue Table(string name, int leastColumns, bool required = false, bool ragged = false)
    {
        MatlabValue table = Field(name);
        if (required && table.Rows.Count == 0)
        {
            faults.Add($"{file}: mpc.{name} is missing or empty. A MATPOWER case needs mpc.baseMVA, mpc.bus and mpc.gen.");
        }

        for (int row = 0; row < table.Rows.Count; row++)
        {
            int width = table.Rows[row].Numbers.Length;
            int firstWidth = table.Rows[0].Numbers.Length;
            if (table.Rows[row].Texts is not null)
            {
                Fault(table, row, "it holds text. Write numbers only.");
            }
            else if (width < leastColumns)
            {
                Fault(table, row, $"it has {width} values, and needs at least {leastColumns}. Add the rest.");
            }
            else if (!ragged && width != firstWidth)
            {
                Fault(table, row, $"it has {width} values, but the first row has {firstWidth}. Make them equal.");
            }
        }

        return table;
    }

    public void Fault(MatlabValue table, int row, string message) => faults.Add($"{table.PlaceOf(row)}: {message}", table.Place);

    /// <summary>Builds something from each row. One that the model refuses is reported with its line, and is null.</summary>
    public T?[] Build<T>(MatlabValue table, Func<MatlabRow, int, T?> build)
        where T : class
    {
        var built = new T?[table.Rows.Count];
        for (int row = 0; row < built.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            try
            {
                built[row] = build(table.Rows[row], row);
            }
            catch (InputException refusal)
            {
                Fault(table, row, refusal.Message);
            }
        }

        return built;
    }
}
