using Headroom.Risk;

namespace Headroom.Credit;

internal static class PairedSums
{
    public static Paired Total(this IEnumerable<Paired> figures) => figures.Aggregate((Paired)0.0, (sum, figure) => sum + figure);
}
