using System.CommandLine;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>The STUDY argument, and the what-ifs that mean the same in every command.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string?> study = new("STUDY")
    {
        Description = "A study folder or workbook, an RTS-GMLC folder, a .pras or MATPOWER file, rts79 or demo (the default).",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<double?> loadScale;
    private readonly Option<string[]> loadAdd;
    private readonly Option<double?> loadUncertainty;
    private readonly Option<string[]> without;
    private readonly Option<string?> ties;

    public StudyOptions(Command command)
    {
        command.Arguments.Add(study);
        loadScale = command.Parsed("--load-scale", "F", "Multiply all gross load, as in 1.05.", ParseScale);
        loadAdd = command.Texts(
            "--load-add", "[AREA=]MW", "Add flat load to one area, or split it between all by their peaks. Repeatable.");
        loadUncertainty = command.Number(
            "--load-uncertainty", "SIGMA", "The standard deviation of a year's load, as in 0.02 or 2%, in place of the study's.",
            0, 0.33);
        without = command.Texts("--without", "NAME", "Leave out a resource, a type, or all storage. Repeatable.");
        ties = command.Choice(
            "--ties", "How far areas can help one another. The default is as given.", "given", "none", "unlimited");
    }

    /// <summary>Reads the study and applies the what-ifs, recording its warnings, input hash and assumptions.</summary>
    public PowerSystem Load(CommandRun run)
    {
        PowerSystem system = Read(run);
        List<string> faults = [];
        void Change(string option, Func<PowerSystem> change)
        {
            try
            {
                system = change();
            }
            catch (InputException refusal)
            {
                faults.AddRange(refusal.Faults.Select(
                    fault => fault.StartsWith(option, StringComparison.Ordinal) ? fault : $"{option}: {fault}"));
            }
        }

        // Every choice is put to the study as given, so that "wind" and one wind farm may both be named.
        PowerSystem given = system;
        foreach (string name in run.Get(without))
        {
            Change(without.Name, () => system.Without(Resources.Parse(name).Matcher(given)));
        }

        if (run.Get(loadScale) is { } factor)
        {
            Change(loadScale.Name, () => system.WithLoadScaled(factor));
        }

        List<(string? Area, double Mw)> added = [];
        foreach (string text in run.Get(loadAdd))
        {
            Change(loadAdd.Name, () =>
            {
                int equals = text.LastIndexOf('=');
                double mw = OptionKinds.ParseNumber(loadAdd.Name, text[(equals + 1)..], percent: false);
                added.Add((equals < 0 ? null : text[..equals].Trim(), mw));
                return system.WithLoadAdded(added[^1].Mw, added[^1].Area);
            });
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }

        system = system with
        {
            LoadLevels = run.Get(loadUncertainty) is { } sigma ? LoadLevel.Normal(sigma) : system.LoadLevels,
            TieMode = run.Get(ties) is { } mode ? Enum.Parse<TieMode>(mode, ignoreCase: true) : system.TieMode,
        };
        StudyAssumptions.Record(run, system);
        RecordWhatIfs(run, added);
        return system;
    }

    // "5%" and "105" are far likelier to mean 1.05 than what they say, and either would give an answer that looks sound.
    private static double? ParseScale(string text) => OptionKinds.ParseNumber("--load-scale", text) switch
    {
        var share when text.EndsWith('%') && share < 0.5 =>
            throw new InputException(
                $"--load-scale: {text} is ambiguous. For {text} more load write {Words.Number(1 + share, 8)}."),
        <= 0 => throw new InputException($"--load-scale: {text} must be above 0."),
        > 50 => throw new InputException($"--load-scale: {text} is above 50, the most allowed. It is a factor, such as 1.05."),
        var factor => factor,
    };

    // The default is the built-in demo, even beside a folder of that name.
    private PowerSystem Read(CommandRun run) =>
        (run.Get(study) is { } path ? run.Record(Study.Read(path), path) : run.Record(Study.Demo(), null)).System;

    private void RecordWhatIfs(CommandRun run, List<(string? Area, double Mw)> added)
    {
        if (run.Get(loadScale) is { } factor)
        {
            run.Assume("load_scale", "Load scaled", factor, $"All gross load is multiplied by {Words.Number(factor, 8)}.");
        }

        if (added.Count > 0)
        {
            IEnumerable<string> parts = added.Select(
                part => $"{Words.Number(part.Mw, 8)} MW in {part.Area ?? "the whole system"}");
            run.Assume("load_add_mw", "Flat load added", added.Sum(part => part.Mw), Words.List(parts, int.MaxValue) + ".");
            if (added.Exists(part => part.Area is not null))
            {
                run.Assume("load_add", "Given as", string.Join(", ", run.Get(loadAdd)), text: "");
            }
        }

        if (run.Get(without) is { Length: > 0 } names)
        {
            run.Assume("without", "Left out", string.Join('+', names), Words.List(names, int.MaxValue) + ".");
        }
    }
}
