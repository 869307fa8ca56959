using Headroom.Credit;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Benchmarks;

/// <summary>What credit costs, in assessments with the same samples.</summary>
internal sealed class CreditSuite : ISuite
{
    private const int Runs = 2;

    public string Name => "credit";

    public void Run(Bench bench)
    {
        Console.WriteLine("| Study | Work | Seconds | Assessments | Result |\n| --- | --- | --- | --- | --- |");
        if (bench.Wants("ercot"))
        {
            Measure("ercot", Study.Read(Bench.Shared("data/ercot")).System);
        }

        if (bench.Wants("gmlc"))
        {
            Measure("gmlc", Study.Read(Bench.Study("gmlc")).System);
        }
    }

    private static void Measure(string name, PowerSystem system)
    {
        var engine = new MonteCarloEngine();
        double? assessSeconds = null;
        void Row(string work, Func<object> run)
        {
            object result = "";
            double seconds = Bench.Time(() => result = run(), Runs).WallSeconds;
            Console.WriteLine($"| {name} | {work} | {seconds:0.00} | {seconds / (assessSeconds ??= seconds):0.0} | {result} |");
        }

        Row($"Assessment, {engine.Samples:N0} samples", () => engine.Assess(system).System.LoleDays!);
        foreach (string choice in (string[])["wind", "solar", "storage"])
        {
            Row($"ELCC of {choice}", () => Elcc.Of(system, Resources.Parse(choice), engine, Criterion.OneDayInTenYears));
        }

        Row("Marginal credit", () => $"{Elcc.Marginal(system, engine).Count} plants");
    }
}
