namespace Headroom.Formats.TimeSeries;

/// <summary>The rows of a table that a series uses, and their times. A row that comes twice holds the sum of two steps.</summary>
internal sealed record PlacedRows(int[] Rows, RowTimes Times)
{
    private readonly bool isInOrder = CountsFromZero(Rows);

    /// <summary>These rows' values, from those of the whole column.</summary>
    /// <param name="column">A value for each row of the table.</param>
    /// <param name="isShared">Whether other series use the same array.</param>
    public double[] Take(double[] column, bool isShared)
    {
        if (isInOrder && Rows.Length == column.Length && !isShared)
        {
            return column;
        }

        double[] values = Array.ConvertAll(Rows, row => column[row]);
        for (int i = 1; i < Rows.Length; i++)
        {
            if (Rows[i] == Rows[i - 1])
            {
                values[i] /= 2;
                values[i - 1] = values[i];
            }
        }

        return values;
    }

    private static bool CountsFromZero(int[] rows)
    {
        int count = 0;
        while (count < rows.Length && rows[count] == count)
        {
            count++;
        }

        return count == rows.Length;
    }
}
