using Headroom.Model;
using static Headroom.Testing.Systems;

namespace Headroom.Tests.Credit;

public class ResourcesTests
{
    private static readonly PowerSystem Fleet = OneArea(10).With(
    [
        Unit("Hill", 1) with { Type = "Wind" },
        Unit("wind", 1) with { Type = "wind" },
        Unit("Sun+Share", 1) with { Type = "solar" },
        Unit("solar", 1) with { Type = "gas" },
        Store("Cell", 1, 1) with { Type = "battery" },
        Store("Lake", 1, 1),
    ]);

    [Theory]
    [InlineData("WIND", "Hill wind")]
    [InlineData("wind", "Hill wind")]
    [InlineData("name:wind", "wind")]
    [InlineData("hill", "Hill")]
    [InlineData("storage", "Cell Lake")]
    [InlineData("type:storage", "Lake")]
    [InlineData("battery + Sun+Share+Hill+wind", "Hill wind Sun+Share Cell")]
    public void Names_types_and_storage_can_be_joined(string text, string names) =>
        Assert.Equal(names, string.Join(' ', Resources.Parse(text).In(Fleet).Select(resource => resource.Name)));

    [Theory]
    [InlineData("wnid", "Did you mean Wind?")]
    [InlineData("coal", "The types are battery, gas, solar, storage, Wind")]
    [InlineData("wind+", "has an empty part")]
    [InlineData("solar", "Write type:solar or name:solar")]
    public void A_choice_that_is_unknown_or_in_doubt_says_how_to_mend_it(string text, string cure) =>
        Assert.Contains(cure, Assert.Throws<InputException>(() => Resources.Parse(text).In(Fleet)).Message);

    [Fact]
    public void Each_type_is_written_so_that_it_reads_back_as_itself() =>
        Assert.Equal("battery gas type:solar type:storage Wind", string.Join(' ', Resources.Types(Fleet)));
}
