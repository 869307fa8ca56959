using Headroom.Model;
using NodaTime;

namespace Headroom.Testing;

/// <summary>Seeded small systems that are often short, with every feature of the model.</summary>
public sealed class RandomSystem
{
    private readonly Random random;
    private readonly Timeline timeline;
    private readonly string[] areas;

    private RandomSystem(int seed, int mostAreas)
    {
        random = new Random(seed);
        TimeSpan step = TimeSpan.FromMinutes(Pick(60, 60, 60, 5, 30, 180, 1440));
        timeline = Timeline.Regular(Systems.Start.AddDays(29), random.Next(20, 300), step);
        areas = [.. Enumerable.Range(0, random.Next(1, mostAreas + 1)).Select(a => $"area{a}")];
    }

    /// <summary>A system with anything that the simulation can take.</summary>
    public static PowerSystem Any(int seed) => new RandomSystem(seed, 5).Build(hasMemory: true);

    /// <summary>A system that the exact engine can take too: nothing has a memory, and ties are unlimited.</summary>
    public static PowerSystem WithoutMemory(int seed) => new RandomSystem(seed, 3).Build(hasMemory: false);

    private PowerSystem Build(bool hasMemory)
    {
        Unit[] units = [.. areas.SelectMany(area => Many(2, 5, u => Unit($"{area} unit{u}", area, hasMemory)))];
        Tie[] ties = areas.Length == 1 || !hasMemory ? [] : Many(1, 7, Tie);
        return new PowerSystem
        {
            Timeline = timeline,
            Areas = [.. areas.Select(area => Area(area, units.Where(unit => unit.Area == area).Sum(unit => unit.NameplateMw)))],
            Units = units,
            Stores = hasMemory ? Many(0, 4, Store) : [],
            DemandResponses = Many(0, 2, d => Programme(d, hasMemory)),
            Ties = ties,
            TieGroups = ties.Length > 0 && Sometimes(3) ? Groups(ties) : [],
            TieMode = hasMemory
                ? Pick(TieMode.Given, TieMode.Given, TieMode.Given, TieMode.Given, TieMode.None, TieMode.Unlimited)
                : TieMode.Unlimited,
            Interchanges = Many(
                0, 1, i => new Interchange { Name = $"schedule{i}", Area = Pick(areas), ImportMw = Limit(-10, 10) }),
            EmergencySteps = Many(0, 2, e => new EmergencyStep
            {
                Name = $"step{e}",
                Area = Pick(areas),
                Order = random.Next(2),
                ReliefMw = Limit(0, 8),
                LoadShare = Pick(0, 0.03),
                IsReserve = Sometimes(2),
            }),
            CommonModeGroups = [new CommonModeGroup("pipeline", Outages.FromRate(0.03, 4 * timeline.StepHours))],
            Maintenance = Many(0, 3, _ => Window(Pick(units))),
            LoadLevels = LoadLevel.Normal(Pick(0, 0, 0.05)),
        };
    }

    private Area Area(string name, double capacityMw)
    {
        double peakMw = Sometimes(8) && areas.Length > 1 && name != areas[0] ? 0 : capacityMw * Between(0.5, 0.85);
        return new Area
        {
            Name = name,
            LoadMw = new Series([.. Enumerable.Range(0, timeline.StepCount)
                .Select(t => peakMw * (0.65 + (0.25 * Math.Sin(t / 9.0)) + Between(0, 0.1)))]),
        };
    }

    private Unit Unit(string name, string area, bool hasMemory)
    {
        double capacityMw = random.Next(20, 100) / 2.0;
        bool hasProfile = Sometimes(5);
        return new Unit
        {
            Name = name,
            Area = area,
            CapacityMw = capacityMw,
            Count = Pick(1, 1, 2, 3),
            Outages = AnyOutages(),
            Profile = hasProfile ? Varying(0.3, 1) : null,
            CommonModeGroup = Sometimes(6) ? "pipeline" : null,
            DeratedStates = Sometimes(4) ? Many(
                1, 2, _ => new DeratedState { LostMw = random.Next(1, 10), Probability = Between(0, 0.2) }) : [],
            FuelBudget = hasMemory && Sometimes(15)
                ? new FuelBudget
                {
                    EnergyMwh = capacityMw * timeline.StepHours * Between(1, 6),
                    Period = Pick(BudgetPeriod.Day, BudgetPeriod.Month),
                }
                : null,
        };
    }

    private Store Store(int s)
    {
        var store = new Store
        {
            Name = $"store{s}",
            Area = Pick(areas),
            PowerMw = Limit(3, 25),
            EnergyMwh = (Sometimes(6) ? Limit(30, 60) : Between(5, 80)).Times(timeline.StepHours),
            ChargeMw = Pick(null, null, Limit(1, 40), 0),
            ChargeEfficiency = Limit(0.7, 1),
            DischargeEfficiency = Limit(0.7, 1),
            InitialSoc = Pick(1, 1, 1, 0.5, 0),
            SelfDischargePerHour = Pick(0, 0, 0, 0.01 / timeline.StepHours),
            Outages = AnyOutages(),
            CommonModeGroup = Sometimes(6) ? "pipeline" : null,
        };
        return Sometimes(3)
            ? store with
            {
                InflowMw = Varying(0, 20),
                GridLimitMw = Pick(null, Limit(5, 20)),
                IntakeLimitMw = Pick(null, null, Limit(2, 20), 0),
            }
            : store;
    }

    private DemandResponse Programme(int d, bool hasMemory) => new()
    {
        Name = $"programme{d}",
        Area = Pick(areas),
        PowerMw = random.Next(2, 15),
        Outages = AnyOutages(),
        FromHour = Pick(0, 0, 7, 22),
        ToHour = Pick(24, 24, 15),
        HoursPerCall = hasMemory && Sometimes(3) ? timeline.StepHours * Between(0.5, 4) : null,
        CallsPerYear = hasMemory && Sometimes(3) ? random.Next(4) : null,
        Shift = hasMemory && Sometimes(3)
            ? new LoadShift
            {
                EnergyMwh = Limit(5, 40).Times(timeline.StepHours),
                PaybackHours = timeline.StepHours * random.Next(1, 30),
                InterestPerHour = Pick(0, 0.02 / timeline.StepHours),
                BorrowEfficiency = Pick(1, 0.9),
                PaybackEfficiency = Pick(1, 0.8),
                InitialDebtShare = Pick(0, 0, 0.5),
            }
            : null,
    };

    private Tie Tie(int t)
    {
        string from = Pick(areas);
        return new Tie
        {
            Name = $"tie{t}",
            FromArea = from,
            ToArea = Pick([.. areas.Where(area => area != from)]),
            ForwardMw = Limit(0, 30),
            BackwardMw = Pick(null, Limit(0, 30)),
            Outages = AnyOutages(),
        };
    }

    private TieGroup[] Groups(Tie[] ties)
    {
        string hub = ties[0].ToArea;
        string[] members = [.. ties.Where(tie => tie.FromArea == hub || tie.ToArea == hub).Select(tie => tie.Name)];
        return Many(1, 2, g => new TieGroup
        {
            Name = $"group{g}",
            Area = hub,
            Ties = members[..Math.Max(1, members.Length - g)],
            ImportMw = Limit(2, 25),
            ExportMw = Pick(null, Limit(2, 25)),
        });
    }

    private MaintenanceWindow Window(Unit unit)
    {
        Instant start = timeline.InstantOf(random.Next(timeline.StepCount));
        return new MaintenanceWindow
        {
            Unit = unit.Name,
            Start = start,
            End = start + Duration.FromHours(timeline.StepHours * Between(1, 40)),
            Mw = Pick<double?>(null, 4),
            Copy = Pick<int?>(null, 1),
        };
    }

    private Outages AnyOutages() => random.Next(8) switch
    {
        0 => Outages.None,
        1 => Outages.FromRate(Varying(0, 0.25), timeline.StepHours * Between(1, 10)),
        2 => Outages.FromStepProbabilities(Limit(0, 0.05), Limit(0.2, 1)),
        _ => Outages.FromRate(Between(0.01, 0.15), timeline.StepHours * Between(0.5, 30)),
    };

    private Series Limit(double least, double most) => Sometimes(4) ? Varying(least, most) : Between(least, most);

    private Series Varying(double least, double most) =>
        new([.. Enumerable.Range(0, timeline.StepCount).Select(_ => Between(least, most))]);

    private T[] Many<T>(int least, int most, Func<int, T> make) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(make)];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Between(double least, double most) => least + (random.NextDouble() * (most - least));

    private bool Sometimes(int oneIn) => random.Next(oneIn) == 0;
}
