using System.Globalization;
using System.Text;
using Headroom.Model;
using Headroom.Risk;
using Headroom.Work;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Headroom.Formats.Pras;

/// <summary>Writes a system as a <c>.pras</c> file of version 0.8.</summary>
internal static class PrasWriter
{
    private const int ChunkCells = 1 << 15;
    private const int SpecifiedTextBytes = 128;

    /// <summary>Writes the file, and returns a sentence for each thing that was not kept.</summary>
    public static List<string> Write(Study study, string path)
    {
        PowerSystem system = study.System;
        system.Validate();
        List<string> losses = PrasLosses.Of(system);
        if (study.Criterion != Criterion.OneDayInTenYears)
        {
            losses.Add("A .pras file cannot hold the study's criterion.");
        }

        List<PrasTable> tables = new PrasLayout(system).Tables();
        int steps = system.Timeline.StepCount;
        double perMega = AreWhole(tables, steps, 1) ? 1 : 1000;
        if (perMega > 1 && !AreWhole(tables, steps, perMega))
        {
            losses.Add("A .pras file holds whole numbers, so powers and energies are rounded to the nearest kW and kWh.");
        }

        var file = new H5File { Attributes = Attributes(system.Timeline, perMega > 1 ? "k" : "M") };
        List<Action<H5NativeWriter>> fills = [];
        foreach (PrasTable table in tables)
        {
            var group = new H5Group { ["_core"] = Core(table) };
            foreach ((string name, PrasQuantity quantity, PrasColumn[] columns) in table.Matrices)
            {
                double scale = quantity == PrasQuantity.Mega ? perMega : 1;
                fills.Add(quantity == PrasQuantity.Fraction
                    ? Matrix(group, name, columns, steps, value => value)
                    : Matrix(group, name, columns, steps, value =>
                        double.IsFinite(value) ? (long)Math.Round(value * scale) : uint.MaxValue));
            }

            foreach ((string name, double[] values) in table.Vectors)
            {
                group[name] = values;
            }

            file[table.Name] = group;
        }

        // The library cuts a text that does not fit without a word, so the fields are as long as the longest needs.
        int textBytes = Math.Max(
            SpecifiedTextBytes, 1 + tables.SelectMany(table => table.Rows).Max(row => row.Max(Encoding.UTF8.GetByteCount)));
        using var stream = new CancellableFile(path);
        using H5NativeWriter writer = file.BeginWrite(stream, new H5WriteOptions(
            IncludeClassProperties: true,
            PropertyNameMapper: property => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name),
            PropertyStringLengthMapper: _ => textBytes));
        fills.ForEach(fill => fill(writer));
        return losses;
    }

    private static bool AreWhole(List<PrasTable> tables, int steps, double perMega) => tables
        .SelectMany(table => table.Matrices).Where(matrix => matrix.Quantity == PrasQuantity.Mega)
        .SelectMany(matrix => matrix.Columns)
        .All(column => IsWhole(column, steps, perMega));

    private static bool IsWhole(PrasColumn column, int steps, double perMega)
    {
        Cancellation.Check();
        int distinctSteps = column.IsConstant ? 1 : steps;
        for (int step = 0; step < distinctSteps; step++)
        {
            double value = column.At(step) * perMega;
            if (Math.Abs(value - Math.Round(value)) > 1e-6)
            {
                return false;
            }
        }

        return true;
    }

    private static Dictionary<string, object> Attributes(Timeline timeline, string prefix)
    {
        long seconds = (long)timeline.Step.TotalSeconds;
        (long size, string unit) = (seconds % 3600, seconds % 60) switch
        {
            (0, _) => (3600, "h"),
            (_, 0) => (60, "min"),
            _ => (1, "sec"),
        };
        return new()
        {
            ["pras_dataversion"] = "v0.8.0",
            ["start_timestamp"] = timeline.TimeOf(0).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture),
            ["timestep_count"] = (long)timeline.StepCount,
            ["timestep_length"] = seconds / size,
            ["timestep_unit"] = unit,
            ["power_unit"] = $"{prefix}W",
            ["energy_unit"] = $"{prefix}Wh",
        };
    }

    private static object Core(PrasTable table) => table.Rows[0].Length switch
    {
        1 => Array.ConvertAll(table.Rows, row => new RegionRow(row[0])),
        2 => Array.ConvertAll(table.Rows, row => new InterfaceRow(row[0], row[1])),
        3 => Array.ConvertAll(table.Rows, row => new PlantRow(row[0], row[1], row[2])),
        _ => Array.ConvertAll(table.Rows, row => new LineRow(row[0], row[1], row[2], row[3])),
    };

    /// <summary>Declares a [time, entity] matrix, and returns what fills it, one compressed chunk at a time.</summary>
    private static Action<H5NativeWriter> Matrix<T>(
        H5Group group, string name, PrasColumn[] columns, int steps, Func<double, T> store)
    {
        int count = columns.Length;
        int chunkRows = Math.Clamp(ChunkCells / count, 1, steps);
        var matrix = new H5Dataset<T[]>(
            fileDims: [(ulong)steps, (ulong)count],
            chunks: [(uint)chunkRows, (uint)count],
            datasetCreation: new H5DatasetCreation(ChunkCache: new LatestChunk(), Filters: [DeflateFilter.Id]));
        group[name] = matrix;
        return writer =>
        {
            T[] first = Array.ConvertAll(columns, column => store(column.At(0)));
            for (int start = 0; start < steps; start += chunkRows)
            {
                Cancellation.Check();
                int rows = Math.Min(chunkRows, steps - start);
                var chunk = new T[rows * count];
                for (int cell = 0; cell < chunk.Length; cell++)
                {
                    (int row, int entity) = Math.DivRem(cell, count);
                    chunk[cell] = columns[entity].IsConstant ? first[entity] : store(columns[entity].At(start + row));
                }

                writer.Write(
                    matrix, chunk, fileSelection: new HyperslabSelection(2, [(ulong)start, 0], [(ulong)rows, (ulong)count]));
            }
        };
    }

    /// <summary>The library compresses a chunk as it writes it, and only its writes can stop that.</summary>
    private sealed class CancellableFile(string path) : FileStream(path, FileMode.Create, FileAccess.ReadWrite)
    {
        // A type derived from FileStream has its writes of spans come here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            Cancellation.Check();
            base.Write(buffer, offset, count);
        }
    }

    private sealed record RegionRow(string Name);

    private sealed record InterfaceRow(string RegionFrom, string RegionTo);

    private sealed record PlantRow(string Name, string Category, string Region);

    private sealed record LineRow(string Name, string Category, string RegionFrom, string RegionTo);
}
