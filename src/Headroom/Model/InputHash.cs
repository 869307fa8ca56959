using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using NodaTime;

namespace Headroom.Model;

/// <summary>
/// A fingerprint of everything in a system, whatever file or row order it came from. It walks the model's settable
/// properties, so that a new one cannot be forgotten.
/// </summary>
internal sealed class InputHash
{
    private readonly BinaryWriter writer;
    private readonly Dictionary<Type, PropertyInfo[]> properties = [];
    private readonly Dictionary<Series, byte[]> digests = new(ReferenceEqualityComparer.Instance);

    private InputHash(BinaryWriter writer) => this.writer = writer;

    /// <summary>SHA-256, in lower-case hexadecimal.</summary>
    public static string Of(PowerSystem system) => OfPart(system.Canonical());

    /// <summary>Whether two parts of a model hold the same values. Records alone compare their lists by reference.</summary>
    public static bool AreEqual<T>(T first, T second)
        where T : class => OfPart(first) == OfPart(second);

    private static string OfPart(object part)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        new InputHash(writer).Write(part);
        return Convert.ToHexStringLower(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    private void Write(object value)
    {
        switch (value)
        {
            case string text:
                writer.Write(text);
                break;
            case double or int or bool or Enum:
                writer.Write(Convert.ToDouble(value, null) + 0.0);
                break;
            case Instant instant:
                writer.Write(instant.ToUnixTimeTicks());
                break;
            case Series { IsConstant: true } constant:
                Write(constant.Min);
                break;
            case Series series:
                if (!digests.TryGetValue(series, out byte[]? digest))
                {
                    digests[series] = digest = SHA256.HashData(MemoryMarshal.AsBytes(series.Values));
                }

                writer.Write(digest);
                break;
            case Timeline timeline:
                Write(new object[] { timeline.StepHours, timeline.Zone.Id, timeline.IsPerYear, timeline.Years });
                break;
            case IEnumerable items:
                foreach (object item in items)
                {
                    writer.Write(true);
                    Write(item);
                }

                writer.Write(false);
                break;
            default:
                WriteProperties(value);
                break;
        }
    }

    private void WriteProperties(object record)
    {
        if (!properties.TryGetValue(record.GetType(), out PropertyInfo[]? settable))
        {
            properties[record.GetType()] = settable =
                [.. record.GetType().GetProperties().Where(each => each.CanWrite)
                    .OrderBy(each => each.Name, StringComparer.Ordinal)];
        }

        foreach (PropertyInfo property in settable)
        {
            if (property.GetValue(record) is { } value)
            {
                writer.Write(property.Name);
                Write(value);
            }
        }

        writer.Write("");
    }
}
