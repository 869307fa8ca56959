using Headroom.Model;

namespace Headroom.Markov.Rates;

/// <summary>Outage rates from records: for each asset alone, for each pool, and as values for a study.</summary>
internal sealed record RateAnalysis(
    IReadOnlyList<PoolRates> Pools,
    IReadOnlyList<AssetRates> Assets,
    IReadOnlyList<string> Warnings)
{
    /// <param name="assets">The equipment and its events.</param>
    /// <param name="terms">The names of <see cref="Asset.Terms"/>.</param>
    /// <param name="confidence">The two-sided level of every interval.</param>
    /// <param name="preferOwn">Whether a study gets an asset's own rates, where it has any, in place of its pool's.</param>
    public static RateAnalysis Of(
        IEnumerable<Asset> assets,
        IReadOnlyList<string> terms,
        double confidence = 0.95,
        bool preferOwn = false)
    {
        List<PoolRates> pools = [];
        List<AssetRates> rates = [];
        List<string> warnings = [];
        foreach (var group in assets.OrderBy(asset => asset.Name, StringComparer.Ordinal)
            .GroupBy(asset => asset.Pool).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            (Asset Asset, History History)[] members = [.. group.Select(asset => (asset, History.Of(asset)))];
            History total = History.Sum(members.Select(member => member.History));
            double dispersion = RateFit.Pearson(
                [.. members.Select(member => (double)member.History.Failures)],
                [.. members.Select(member => member.History.ServiceHours * total.Failures / total.ServiceHours)],
                coefficients: 1);
            var pool = new PoolRates(
                group.Key,
                members.Length,
                new RateEstimates(total, confidence, Math.Max(1, dispersion)),
                dispersion,
                RateFit.Of(members, terms, confidence, note => warnings.Add($"Pool {group.Key}: {note}")));
            pools.Add(pool);
            warnings.AddRange(Gaps(pool.Rates).Select(gap => $"Pool {group.Key}: {gap}"));
            foreach ((int index, (Asset asset, History history)) in members.Index())
            {
                var own = new RateEstimates(history, confidence, pool: pool.Rates);
                double? fitted = pool.Fit?.FailuresPerYear[index];
                (Outages? outages, string basis) =
                    preferOwn && history.ForcedHours + history.DeratedInServiceHours > 0 && history.ServiceHours > 0
                        ? (ForStudy(own, 1, pool.Rates), "own")
                        : (
                            ForStudy(pool.Rates, fitted / pool.Rates.FailuresPerYear.Value ?? 1, pool.Rates),
                            fitted is null ? "pool" : "fit");
                rates.Add(new AssetRates(asset.Name, pool, own, fitted, outages, outages is null ? "none" : basis));
            }
        }

        return new RateAnalysis(pools, rates, warnings);
    }

    /// <summary>The system with these rates on all equipment of the same names.</summary>
    /// <exception cref="InputException">No name matches.</exception>
    public PowerSystem ApplyTo(PowerSystem system, Action<string> warn)
    {
        Dictionary<string, AssetRates> byName = Assets
            .Where(asset => asset.ForStudy is not null)
            .ToDictionary(asset => asset.Name);
        HashSet<string> unused = [.. byName.Keys];
        PowerSystem updated = system with
        {
            Units = [.. system.Units.Select(Update).Select(unit =>
                byName.GetValueOrDefault(unit.Name)?.IncludesDerates == true ? unit with { DeratedStates = [] } : unit)],
            Stores = [.. system.Stores.Select(Update)],
            DemandResponses = [.. system.DemandResponses.Select(Update)],
            Ties = [.. system.Ties.Select(Update)],
            Network = system.Network is { } network ? network with { Branches = [.. network.Branches.Select(Update)] } : null,
        };
        if (unused.Count == byName.Count)
        {
            throw new InputException(
                "No name in the equipment list is a unit, store, tie or branch of the study. Use the study's names.");
        }

        if (unused.Count > 0)
        {
            warn($"The study has nothing named {Reducibility.Quote(unused.Order(StringComparer.Ordinal))}. Those are left out.");
        }

        return updated;

        T Update<T>(T equipment)
            where T : Equipment
        {
            unused.Remove(equipment.Name);
            return byName.TryGetValue(equipment.Name, out AssetRates? rates)
                ? equipment with
                {
                    Outages = rates.ForStudy!,
                }
                : equipment;
        }
    }

    // A study's equipment is needed in every hour and is either up or down, which is what EFORd describes.
    private static Outages? ForStudy(RateEstimates rates, double relativeFailureRate, RateEstimates pool)
    {
        double mttrHours = new[] { rates.MttrHours.Value, pool.MttrHours.Value, Outages.DefaultMttrHours }.First(double.IsFinite);
        double rate = double.IsNaN(rates.Eford.Value) ? rates.Efor.Value : rates.Eford.Value;
        return rates.History.ServiceHours == 0 ? null
            : rate == 0 ? Outages.FromFrequency(0.5 / rates.History.ServiceYears, mttrHours)
            : Outages.FromRate(rate * relativeFailureRate / (1 - rate + (rate * relativeFailureRate)), mttrHours);
    }

    private static IEnumerable<string> Gaps(RateEstimates pool)
    {
        if (pool.History.ServiceHours == 0)
        {
            yield return "it has no hours in service, so it has no failure rate and a study keeps its own values.";
            yield break;
        }

        if (pool.Efor.Value == 0)
        {
            yield return "nothing in it failed. A study is given half a failure over the pool's years in service.";
        }

        if (pool.History.Repairs == 0)
        {
            yield return $"no repair was completed, so a study is given an assumed MTTR of {Outages.DefaultMttrHours} hours.";
        }

        if (double.IsNaN(pool.Eford.Value))
        {
            yield return "EFORd needs starts wherever service_h is given. A study is given EFOR, which is higher.";
        }
    }
}

/// <summary>The rates of a class of equipment. A <c>Dispersion</c> well above 1 says that its members are not alike.</summary>
internal sealed record PoolRates(string Name, int Members, RateEstimates Rates, double Dispersion, RateFit? Fit);

/// <summary>An asset's own rates, and those that a study should use with their <c>Basis</c>: own, fit, pool or none.</summary>
internal sealed record AssetRates(
    string Name, PoolRates Pool, RateEstimates Own, double? FittedFailuresPerYear, Outages? ForStudy, string Basis)
{
    public bool IncludesDerates => (Basis == "own" ? Own : Pool.Rates).History.Derates.Count > 0;
}
