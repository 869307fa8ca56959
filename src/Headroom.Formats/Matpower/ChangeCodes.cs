namespace Headroom.Formats.Matpower;

/// <summary>The constants that MATPOWER's <c>define_constants</c> gives to a change table.</summary>
internal static class ChangeCodes
{
    public const int IsolatedBus = 4;

    /// <summary>In place of a column of <c>gencost</c>: the whole curve is scaled or shifted, in cost or in output.</summary>
    public const int CurveCost = -1;
    public const int CurveOutput = -2;

    /// <summary>Each list counts from 1.</summary>
    private static readonly string[] Lists =
    [
        "CT_TBUS CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN CT_TAREABRCH CT_TLOAD CT_TAREALOAD CT_TGENCOST CT_TAREAGENCOST",
        "CT_REP CT_REL CT_ADD",
        "CT_LOAD_ALL_PQ CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P",
        "PQ PV REF NONE",
        "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
        "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX "
            + "RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
        "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
        "PW_LINEAR POLYNOMIAL",
        "MODEL STARTUP SHUTDOWN NCOST COST",
    ];

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Codes = Lists
        .SelectMany(list => list.Split(' ').Select((name, index) => (Name: name, Code: index + 1)))
        .Concat([("CT_MODCOST_F", CurveCost), ("CT_MODCOST_X", CurveOutput)])
        .ToDictionary()
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>A constant's value. It may have a minus sign, as a code for load does when costs are to be scaled too.</summary>
    public static double? Find(ReadOnlySpan<char> name)
    {
        int sign = name is ['-', ..] ? -1 : 1;
        return Codes.TryGetValue(sign < 0 ? name[1..] : name, out int code) ? sign * code : null;
    }
}
