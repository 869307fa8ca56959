using Headroom.Formats.Records;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Markov;
using Headroom.Markov.Rates;
using Headroom.Model;
using Headroom.Nodal.Contingencies;
using NodaTime;
using static Headroom.Nodal.Tests.Contingencies.Grids;

namespace Headroom.Nodal.Tests.Contingencies;

/// <summary>Damaged tables give a clear error, or else figures that are at least possible.</summary>
public sealed class RecordFuzzTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void A_damaged_chain_is_refused_or_solved() => Fuzzer.Run(200, random =>
    {
        string[] paths = Damage(random, "from,to,rate_per_year\nup,low,6\nup,down,4\nlow,up,300\nlow,down,10\ndown,up,180\n");
        MarkovChain chain = ChainTable.Read(paths[0], new Faults());

        Assert.Equal(1, chain.States.Sum(state => state.Probability), 1e-12);
        Assert.Equal(1, chain.UntilSettled([(chain.States[0].Name, 1)])[^1].Probabilities.Sum(), 1e-12);
    });

    [Fact]
    public void Damaged_records_are_refused_or_give_rates_within_their_own_limits() => Fuzzer.Run(300, random =>
    {
        string[] paths = Damage(
            random,
            "name,type,length_km,capacity_mw,service_h,starts,start\nG,gas,,50,900,40,\nH,gas,,80,,,2021-03-01\n"
                + "a,line,20,,,,\nb,line,70,,,,\nc,line,45,,,,\n",
            "element,start,end,type,derate_mw\nG,2021-02-01 06:00,2021-02-03 00:00,forced,\nH,2021-04-01,2021-05-01,reserve,\n"
                + "H,2021-04-20,2021-05-20,derate,20\nH,2021-12-01,,forced,\n"
                + string.Concat(Enumerable.Range(1, 7).Select(k => $"{"abb"[k % 3]},2021-0{k}-01,2021-0{k}-02,forced,\n")));
        var options = new RecordOptions { From = Instant.FromUtc(2021, 1, 1, 0, 0), To = Instant.FromUtc(2022, 1, 1, 0, 0) };
        OutageRecords records = OutageRecords.Read(paths[0], paths[1], options, new Faults());
        var analysis = RateAnalysis.Of(records.Assets, records.Terms, preferOwn: random.Next(2) == 0);

        Assert.All(
            analysis.Assets.SelectMany(asset => new[] { asset.Own, asset.Pool.Rates })
                .SelectMany(rates => new[] { rates.FailuresPerYear, rates.RepairsPerYear, rates.Efor, rates.Eford }),
            figure => Assert.True(double.IsNaN(figure.Value) || figure.Holds(figure.Value), $"{figure}"));
    });

    [Fact]
    public void Damaged_contingency_tables_are_refused_or_examined() => Fuzzer.Run(150, random =>
    {
        string[] paths = Damage(
            random,
            "name,bus,side_a,side_b\nk1,1,G,section:x\nk2,1,a,section:x\nk3,1,b,section:y\nk4,1,section:x,section:y\n",
            "circuit,other_circuit,length_km,failures_per_year,mttr_h\na,b,10,0.1,20\n",
            "name,value\nswitching_h,2\nstuck_breaker_probability,0.01\nopenings_per_year,3\n",
            "name,element,category,probability\nx,a,P7,\nx,b,,\ny,G,,0.1\nz,a,,\nz,G,,\n");
        PowerSystem system =
            Grid([0, 60], [Generator("G", 1, 50, 0.1) with { Count = 2 }], Line("a", 1, 2, 50), Line("b", 1, 2, 50));
        var faults = new Faults();
        var options = new ContingencyOptions
        {
            Breakers = SwitchyardTables.ReadBreakers(paths[0], faults),
            Structures = SwitchyardTables.ReadStructures(paths[1], faults),
            Rates = SwitchyardTables.ReadRates(paths[2], faults),
        };
        List<Contingency> list = ContingencyTable.ReadList(paths[3], system, faults);
        faults.ThrowIfAny();

        Assert.All([system.Examine(options), system.Listing([.. list]).Examine(options)], (ContingencyResult result) =>
        {
            Assert.InRange(result.RiskMw, 0, 1000);
            Assert.InRange(result.Contingencies.Sum(result.StateProbability), 0, 1 + 1e-9);
        });
    });

    public void Dispose() => folder.Dispose();

    private string[] Damage(Random random, params string[] tables)
    {
        int chosen = random.Next(tables.Length);
        return [.. tables.Select((text, k) => folder.Write($"table{k}.csv", k == chosen ? Fuzzer.Mutate(text, random) : text))];
    }
}
