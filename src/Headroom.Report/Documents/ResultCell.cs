using System.Globalization;
using Headroom.Risk;

namespace Headroom.Report;

internal enum CellKind
{
    Missing,
    Text,
    Number,
    Integer,
    Boolean,
    Estimate,
}

/// <summary>One value of a result. Strings, numbers, booleans and estimates convert to it; null and NaN are missing.</summary>
internal readonly struct ResultCell
{
    private readonly object? value;

    private ResultCell(CellKind kind, object value) => (Kind, this.value) = (kind, value);

    public static ResultCell Missing => default;

    public CellKind Kind { get; }

    public bool IsNumeric => Kind is CellKind.Number or CellKind.Integer or CellKind.Estimate;

    public bool IsUncertain =>
        value is Estimate known && (known.Upper95 is not null || known.StandardError > 1e-9 * Math.Abs(known.Mean));

    public bool IsTime => value is DateTimeOffset;

    /// <summary>The text, or a time in ISO 8601 on its own clock, such as <c>2023-07-01T17:00-05:00</c>.</summary>
    public string Text =>
        value is DateTimeOffset time ? time.ToString("yyyy-MM-dd'T'HH:mmzzz", CultureInfo.InvariantCulture) : (string)value!;

    public long Integer => (long)value!;

    public bool Boolean => (bool)value!;

    public Estimate Estimate => (Estimate)value!;

    /// <summary>The number, or an estimate's mean; NaN for anything else.</summary>
    public double Number => value switch
    {
        double number => number,
        long integer => integer,
        Estimate estimate => estimate.Mean,
        _ => double.NaN,
    };

    public static implicit operator ResultCell(string? text) => text is null ? Missing : new(CellKind.Text, text);

    // Adding zero turns -0 into 0, which would otherwise be printed with its sign.
    public static implicit operator ResultCell(double number) =>
        double.IsNaN(number) ? Missing : new(CellKind.Number, number + 0.0);

    public static implicit operator ResultCell(double? number) => number ?? double.NaN;

    public static implicit operator ResultCell(int integer) => (long)integer;

    public static implicit operator ResultCell(int? integer) => (long?)integer;

    public static implicit operator ResultCell(long integer) => new(CellKind.Integer, integer);

    public static implicit operator ResultCell(long? integer) => integer is { } known ? known : Missing;

    public static implicit operator ResultCell(bool flag) => new(CellKind.Boolean, flag);

    public static implicit operator ResultCell(bool? flag) => flag is { } known ? known : Missing;

    // The unit belongs to the column.
    public static implicit operator ResultCell(Estimate estimate) =>
        double.IsNaN(estimate.Mean) ? Missing : new(CellKind.Estimate, estimate with { Unit = null });

    public static implicit operator ResultCell(Estimate? estimate) => estimate is { } known ? known : Missing;

    public static implicit operator ResultCell(DateTimeOffset time) => new(CellKind.Text, time);

    /// <summary>
    /// The value as a reader sees it. An uncertain estimate takes only the percent sign of <paramref name="format"/>.
    /// </summary>
    public string Display(string? format = null) => Kind switch
    {
        CellKind.Missing => "–",
        CellKind.Text => value is DateTimeOffset time ? time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) : Text,
        CellKind.Boolean => Boolean ? "yes" : "no",
        CellKind.Estimate when IsUncertain => format?.Contains('%') == true ? $"{Estimate.Times(100)}%" : Estimate.ToString(),
        CellKind.Integer when format == "0" => Integer.ToString(CultureInfo.InvariantCulture),
        _ when format is not null && double.IsFinite(Number) => Number.ToString(format, CultureInfo.InvariantCulture),
        CellKind.Integer => Integer.ToString("N0", CultureInfo.InvariantCulture),
        _ => Words.Number(Number),
    };
}
