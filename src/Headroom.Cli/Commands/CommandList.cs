namespace Headroom.Cli;

internal static class CommandList
{
    /// <summary>Every command, in the order that help lists them.</summary>
    public static HeadroomCommand[] All() =>
    [
        new AssessCommand(),

        new CreditCommand(),

        new MarginCommand(),
        new SweepCommand(),
        new ReserveCommand(),

        new NodalCommand(),

        new ContingencyCommand(),

        new TableCommand(),

        new MarkovCommand(),
        new RatesCommand(),

        new NewCommand(),
        new CheckCommand(),
        new ConvertCommand(),

        new MergeCommand(),
    ];
}
