namespace Headroom.Formats.Pras;

/// <summary>What the numbers of a matrix are, which settles how they are stored.</summary>
internal enum PrasQuantity
{
    /// <summary>MW or MWh, stored as a whole number of the file's unit.</summary>
    Mega,

    /// <summary>A whole number of steps.</summary>
    Steps,

    /// <summary>A probability, efficiency or rate, stored as it is.</summary>
    Fraction,
}

/// <summary>One entity's column of a matrix: a function of the step, so that no large matrix is ever held whole.</summary>
internal readonly record struct PrasColumn(Func<int, double> At, bool IsConstant = false)
{
    public static implicit operator PrasColumn(Model.Series series) => new(step => series[step], series.IsConstant);

    public static implicit operator PrasColumn(double value) => new(_ => value, true);
}

/// <summary>A group of a <c>.pras</c> file that is to be written.</summary>
internal sealed class PrasTable(string name, string[][] rows)
{
    public string Name => name;

    /// <summary>The fields of <c>_core</c> for each entity.</summary>
    public string[][] Rows => rows;

    public List<(string Name, PrasQuantity Quantity, PrasColumn[] Columns)> Matrices { get; } = [];

    /// <summary>Lists of one number for each entity.</summary>
    public Dictionary<string, double[]> Vectors { get; } = [];
}
