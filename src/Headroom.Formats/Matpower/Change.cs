namespace Headroom.Formats.Matpower;

/// <summary>What a change alters. Load is the <c>PD</c> of buses together with the dispatchable loads.</summary>
internal enum CasePart
{
    Bus,
    Generator,
    Branch,
    Load,
    Cost,
}

/// <summary><c>CT_REP</c>, <c>CT_REL</c> and <c>CT_ADD</c>.</summary>
internal enum ChangeType
{
    None,
    Replace,
    Multiply,
    Add,
}

/// <summary>The rows of a change table that share a label. They act together, in order, and start from the case.</summary>
internal sealed record ChangeSet(double Label, Change[] Changes)
{
    /// <summary>That of its first row. 0 means none given.</summary>
    public double Probability => Changes[0].Probability;
}

/// <summary>One row of a change table, as MATPOWER's <c>idx_ct</c> describes it.</summary>
internal sealed class Change
{
    /// <summary>The number of columns in a change table.</summary>
    public const int Width = 7;

    // The columns that MATPOWER's apply_changes can alter.
    private const string BusColumns = "PD QD GS BS VMAX VMIN";
    private const string BranchColumns = "BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX";
    private const string GenColumns =
        "GEN_STATUS PMAX PMIN RAMP_AGC RAMP_10 RAMP_30 QMAX QMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_Q APF";

    private const string LoadColumns = "CT_LOAD_ALL_PQ CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P";

    private static readonly Dictionary<CasePart, (string Names, int[] Codes)> Changeable = new()
    {
        [CasePart.Bus] = Named(BusColumns),
        [CasePart.Generator] = Named(GenColumns),
        [CasePart.Branch] = Named(BranchColumns),
        [CasePart.Load] = Named(LoadColumns),
    };

    /// <exception cref="InputException">MATPOWER would not apply it.</exception>
    public Change(MatlabRow row, int place)
    {
        if (!Array.TrueForAll(row.Numbers, double.IsFinite) || row[6] is not (1 or 2 or 3))
        {
            throw new InputException("every value must be finite, and the kind of change CT_REP, CT_REL or CT_ADD.");
        }

        Place = place;
        Line = row.Line;
        Label = row[1];
        Probability = row[2];
        (Part, IsAreaWide) = PartOf(row[3]);
        Index = row[4];
        Column = double.IsInteger(row[5]) ? (int)Math.Clamp(row[5], short.MinValue, short.MaxValue) : 0;
        Type = (ChangeType)row[6];
        Value = row[7];
        CheckColumn(row[5]);
    }

    /// <summary>Its row in the change table, from 0.</summary>
    public int Place { get; }

    public int Line { get; }

    public double Label { get; }

    public double Probability { get; }

    public CasePart Part { get; }

    public bool IsAreaWide { get; }

    /// <summary>An area's number, or else a row of the case's table, where 0 means every row.</summary>
    public double Index { get; }

    public int Column { get; }

    public ChangeType Type { get; }

    public double Value { get; }

    /// <summary>Whether it switches off a branch, a generator or a bus.</summary>
    public bool IsOutage => (Part, Column) switch
    {
        (CasePart.Branch, BranchColumn.Status) or (CasePart.Generator, GenColumn.Status) =>
            Type == ChangeType.Add ? Value == -1 : Value == 0,
        (CasePart.Bus, BusColumn.Type) => true,
        _ => false,
    };

    /// <summary>Whether it changes a load or the supply on offer, as an hour does.</summary>
    public bool IsOfBalance => !IsOutage && (Part, Column)
        is (CasePart.Load, _)
        or (CasePart.Bus, BusColumn.Demand or BusColumn.ShuntDemand)
        or (CasePart.Generator, GenColumn.Status or GenColumn.Max or GenColumn.Min);

    /// <summary>For load, the codes run: all, fixed, dispatchable; and then the same three without reactive power.</summary>
    public bool ScalesFixedLoad => Math.Abs(Column) % 3 != 0;

    public bool ScalesDispatchableLoad => Math.Abs(Column) % 3 != 2;

    public double Applied(double old) => Type switch
    {
        ChangeType.Replace => Value,
        ChangeType.Multiply => old * Value,
        _ => old + Value,
    };

    private static (string, int[]) Named(string names) =>
        (names.Replace(" ", ", ", StringComparison.Ordinal), [.. names.Split(' ').Select(name => (int)ChangeCodes.Find(name)!)]);

    private static (CasePart, bool) PartOf(double code) => code switch
    {
        1 or 4 => (CasePart.Bus, code == 4),
        2 or 5 => (CasePart.Generator, code == 5),
        3 or 6 => (CasePart.Branch, code == 6),
        7 or 8 => (CasePart.Load, code == 8),
        9 or 10 => (CasePart.Cost, code == 10),
        _ => throw new InputException($"{code} is not the code of a table. Write one from CT_TBUS (1) to CT_TAREAGENCOST (10)."),
    };

    private void CheckColumn(double written)
    {
        if (Part == CasePart.Cost)
        {
            bool movesCurve = Column is ChangeCodes.CurveCost or ChangeCodes.CurveOutput && Type != ChangeType.Replace;
            if (Column < 1 && !movesCurve)
            {
                throw new InputException(
                    "a change of cost names a column of mpc.gencost, or CT_MODCOST_F or CT_MODCOST_X with CT_REL or CT_ADD.");
            }

            return;
        }

        // MATPOWER itself cannot isolate a bus by a change table, but that is the plain way to write the loss of one.
        bool isolatesBus = (Part, Column, Value) is (CasePart.Bus, BusColumn.Type, ChangeCodes.IsolatedBus)
            && Type != ChangeType.Add;
        (string names, int[] codes) = Changeable[Part];
        if (!isolatesBus && !codes.Contains(Part == CasePart.Load ? Math.Abs(Column) : Column))
        {
            throw new InputException($"a change table cannot alter column {written} there. It can alter {names}.");
        }
    }
}
