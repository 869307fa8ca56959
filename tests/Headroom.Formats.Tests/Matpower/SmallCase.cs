namespace Headroom.Formats.Tests.Matpower;

/// <summary>Three buses in two areas, on a base of 50 MVA, with one of everything.</summary>
internal static class SmallCase
{
    public const string Case = """
        function mpc = case_small
        % A case for tests.
        mpc.version = '2';
        mpc.baseMVA = 50;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
            2 1 60 0 2 0 1 1 0 230 1 1.1 0.9;
            3 1 100 0 0 -20 2 1 0 138 1 1.1 0.9;
        ];
        mpc.gen = [
            1 0 0 0 0 1 100 1 200 50;
            2 0 0 0 0 1 100 0 80 10;
            3 0 0 0 0 1 100 1 40 0;
        ];
        mpc.branch = [
            1 2 0 0.1 0 0 0 0 0 0 1;
            1 2 0 0.1 0 90 100 110 0 0 1;
            2 3 0 0.05 0 70 0 0 1.02 3 1;
            1 3 0 0.2 0 70 0 0 0 0 0;
        ];
        mpc.gencost = [
            2 500 0 3 0.01 20 100 0;
            1 0 0 2 20 600 60 2200;
            2 0 0 2 5 0 0 0;
        ];
        mpc.genfuel = {'coal'; 'ng'; 'wind'};
        mpc.dcline = [1 3 1 0 0 0 0 1 1 -10 30];
        mpc.if.map = [7 1; 7 -2];
        mpc.if.lims = [7 -120 150];

        """;

    public const string Contingencies = """
        function chgtab = contab_small
        define_constants;
        chgtab = [
            1 0.002 CT_TBRCH 1 BR_STATUS CT_REP 0;
            1 0.002 CT_TBRCH 2 BR_STATUS CT_REP 0;
            2 0 2 1 8 1 0;
            3 0 CT_TBRCH 4 BR_STATUS CT_REP 0;
            4 0 CT_TBUS 3 BUS_TYPE CT_REP NONE;
        ];
        """;

    public const string Scenarios = """
        function chgtab = scenarios_small
        define_constants;
        chgtab = [
            2 0 CT_TLOAD 0 CT_LOAD_ALL_PQ CT_REL 0.5;
            1 0 CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REP 70;
            3 0 CT_TAREALOAD 2 CT_LOAD_ALL_P CT_ADD 5;
            3 0 CT_TGEN 3 PMAX CT_REP 10;
        ];
        """;

    public static TempFolder Folder(string text = Case)
    {
        var folder = new TempFolder();
        folder.Write("case_small.m", text);
        folder.Write("contab_small.m", Contingencies);
        folder.Write("scenarios_small.m", Scenarios);
        return folder;
    }

    public static Study Read(string file = "case_small.m", string text = Case)
    {
        using TempFolder folder = Folder(text);
        return Study.Read(folder[file]);
    }
}
