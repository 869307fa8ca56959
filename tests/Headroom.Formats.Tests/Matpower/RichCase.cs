namespace Headroom.Formats.Tests.Matpower;

/// <summary>Five buses in two areas, with each kind of limit and load, and tables that use every code of change.</summary>
internal static class RichCase
{
    public const string Case = """
        function mpc = case_rich
        mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
            2 1 60 0 10 0 1 1 0 230 1 1.1 0.9;
            3 1 40 0 0 0 1 1 0 230 1 1.1 0.9;
            4 1 100 0 0 0 2 1 0 230 1 1.1 0.9;
            5 1 50 0 0 0 2 1 0 230 1 1.1 0.9;
        ];
        mpc.gen = [
            1 0 0 0 0 1 100 1 400 0;
            2 0 0 0 0 1 100 0 80 10;
            4 0 0 0 0 1 100 1 100 -30;
            5 -20 0 0 0 1 100 1 0 -50;
            3 0 0 0 0 1 100 1 0 0;
        ];
        mpc.branch = [
            1 2 0 0.1 0 0 0 0 0 0 1 -30 30;
            2 3 0 0 0 200 0 0 0 0 1 0 0;
            1 3 0 0.1 0 150 160 170 0 0 1 -360 360;
            3 4 0 0.1 0 200 0 0 0 0 1 -360 5;
            4 5 0 0.1 0 200 0 0 0 0 1 0 0;
        ];
        mpc.gencost = [
            2 0 0 2 10 0 0 0;
            2 0 0 2 40 0 0 0;
            2 0 0 3 0.1 20 0 0;
            1 0 0 2 -50 -1500 0 0;
            2 0 0 2 0 0 0 0;
        ];
        mpc.genfuel = {'hydro'; 'ng'; 'ess'; 'dl'; 'solar'};
        mpc.dcline = [1 5 1 0 0 0 0 1 1 5 30];
        mpc.if.map = [1 5];
        mpc.if.lims = [1 10 150];

        """;

    public const string Contingencies = """
        function chgtab = contab_rich
        define_constants;
        chgtab = [
            1 0.01 CT_TGEN 1 PMAX CT_REL 0.5;
            2 0.02 CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REL 1.1;
            2 0.02 CT_TBRCH 3 RATE_C CT_REP 100;
            3 0.03 CT_TBUS 1 PD CT_ADD 25;
            3 0.03 CT_TAREAGEN 2 GEN_STATUS CT_REP 0;
            4 0.04 CT_TAREABRCH 2 RATE_A CT_REL 0.5;
            5 0.05 CT_TGENCOST 0 CT_MODCOST_F CT_REL 2;
            5 0.05 CT_TBRCH 1 BR_STATUS CT_ADD -1;
        ];
        """;

    public const string Scenarios = """
        function chgtab = scenarios_rich
        define_constants;
        chgtab = [
            1 0 CT_TLOAD 0 -CT_LOAD_ALL_PQ CT_REL 0.5;
            2 0 CT_TAREALOAD 2 CT_LOAD_DIS_P CT_REP 250;
            2 0 CT_TLOAD 3 CT_LOAD_FIX_P CT_ADD 5;
            3 0 CT_TAREABUS 1 PD CT_ADD 2;
            3 0 CT_TBUS 2 GS CT_REL 2;
            3 0 CT_TGEN 5 PMAX CT_REP 10;
            4 0 CT_TGEN 2 GEN_STATUS CT_REP 1;
            4 0 CT_TAREAGENCOST 1 COST CT_ADD 1;
        ];
        """;

    public static TempFolder Folder(string text = Case, string contingencies = Contingencies, string scenarios = Scenarios)
    {
        var folder = new TempFolder();
        folder.Write("case_rich.m", text);
        folder.Write("contab_rich.m", contingencies);
        folder.Write("scenarios_rich.m", scenarios);
        return folder;
    }

    /// <summary>The case with one change table of these rows, and no other beside it.</summary>
    public static Study With(string rows, string kind = "scenarios", string text = Case)
    {
        using var folder = new TempFolder();
        folder.Write("case_rich.m", text);
        return Study.Read(folder.Write($"{kind}_rich.m", $"define_constants;\nchgtab = [\n{rows.Replace(";", ";\n")}];"));
    }

    public static Study Edited(string usual, string other)
    {
        Assert.Contains(usual, Case);
        using TempFolder folder = Folder(Case.Replace(usual, other, StringComparison.Ordinal));
        return Study.Read(folder["case_rich.m"]);
    }
}
