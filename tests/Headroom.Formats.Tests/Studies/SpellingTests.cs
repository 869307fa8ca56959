using Headroom.Formats.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.Studies;

public sealed class SpellingTests
{
    public static TheoryData<Habit> Habits => [.. Enum.GetValues<Habit>()];

    [Theory]
    [MemberData(nameof(Habits))]
    public void Each_habit_in_every_table_and_the_settings_gives_the_same_system(Habit habit)
    {
        PowerSystem local = Everything.Build();
        PowerSystem inUtc = local with { Timeline = Timeline.Regular(local.Timeline.TimeOf(0), local.Timeline.StepCount) };

        AssertReadBack(local, _ => [habit], 0);
        AssertReadBack(inUtc, _ => [habit], 0);
    }

    [Fact]
    public void A_random_study_in_random_spellings_gives_the_same_system()
    {
        for (int seed = 0; seed < 40 * Fuzzer.Scale; seed++)
        {
            PowerSystem system = seed % 4 == 0 ? Everything.Build() : RoundTripTests.Random(seed);
            AssertReadBack(
                system, random => [.. Enum.GetValues<Habit>().Where(habit => random.Next(habit >= Habit.Xlsx ? 10 : 3) == 0)],
                seed);
        }
    }

    private static void AssertReadBack(PowerSystem system, Func<Random, Habit[]> choose, int seed)
    {
        using var folder = new TempFolder();
        var random = new Random(seed);
        StudyWriting study = StudyWriter.Describe(new Study("Étude", system));
        new Speller(choose(random), random).WriteSettings(study.Settings.ToToml(), folder.Path);
        foreach (Sheet sheet in study.Sheets)
        {
            new Speller(choose(random), random).Write(sheet, folder.Path);
        }

        Study back = Study.Read(folder.Path);

        Assert.Equal((seed, "Étude", InputHash.Of(system)), (seed, back.Name, InputHash.Of(back.System)));
    }
}
