namespace Headroom.Formats.Matpower;

/// <summary>The columns of <c>mpc.bus</c>, counted from 1 as in MATPOWER's manual.</summary>
internal static class BusColumn
{
    public const int Number = 1;
    public const int Type = 2;
    public const int Demand = 3;
    public const int ShuntDemand = 5;
    public const int Shunt = 6;
    public const int Area = 7;
    public const int BaseKv = 10;
    public const int Zone = 11;
}

/// <summary>The columns of <c>mpc.gen</c>.</summary>
internal static class GenColumn
{
    public const int Bus = 1;
    public const int Output = 2;
    public const int Status = 8;
    public const int Max = 9;
    public const int Min = 10;
    public const int RampPerMinute = 17;
    public const int Ramp10 = 18;
    public const int Ramp30 = 19;
}

/// <summary>The columns of <c>mpc.branch</c>.</summary>
internal static class BranchColumn
{
    public const int From = 1;
    public const int To = 2;
    public const int Reactance = 4;
    public const int RateA = 6;
    public const int RateB = 7;
    public const int RateC = 8;
    public const int Tap = 9;
    public const int Shift = 10;
    public const int Status = 11;
    public const int LeastAngle = 12;
    public const int MostAngle = 13;
}

/// <summary>The columns of <c>mpc.dcline</c>, which starts with the same two as <c>mpc.branch</c>.</summary>
internal static class DcLineColumn
{
    public const int Status = 3;
    public const int Min = 10;
    public const int Max = 11;
    public const int FixedLoss = 16;
    public const int LossShare = 17;
}

/// <summary>The columns of <c>mpc.gencost</c>.</summary>
internal static class CostColumn
{
    public const int Model = 1;
    public const int Startup = 2;
    public const int Shutdown = 3;
    public const int Count = 4;
}
