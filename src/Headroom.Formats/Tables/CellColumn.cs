using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Headroom.Formats.Tables;

/// <summary>
/// One column's cells, end to end in UTF-8, so that a table of millions of cells makes no object for any of them.
/// </summary>
internal sealed class CellColumn(int expectedRows, int expectedCellBytes)
{
    // Neither byte occurs in UTF-8. Each is followed by the eight bytes of a double.
    private const byte NumberMark = 0xFF;
    private const byte PercentMark = 0xFE;
    private const int NumberBytes = 1 + sizeof(double);

    /// <summary>A column that is still filling after this many cells is given room for the whole file at once.</summary>
    private const int Trial = 64;

    private byte[] bytes = [];
    private int[] ends = [];
    private int rows;
    private int length;

    public ReadOnlySpan<byte> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (row >= rows)
            {
                return default;
            }

            int start = row == 0 ? 0 : ends[row - 1];
            return bytes.AsSpan(start, ends[row] - start);
        }
    }

    /// <summary>Whether a cell was stored as a number, and whether its sheet showed it as a percentage.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell, out double value, out bool shownAsPercent)
    {
        bool isNumber = !cell.IsEmpty && cell[0] >= PercentMark;
        value = isNumber ? BitConverter.ToDouble(cell[1..]) : 0;
        shownAsPercent = isNumber && cell[0] == PercentMark;
        return isNumber;
    }

    public string Text(int row) => IsNumber(this[row], out double value, out _)
        ? value.ToString(CultureInfo.InvariantCulture)
        : Encoding.UTF8.GetString(this[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddText(int row, ReadOnlySpan<char> text)
    {
        Span<byte> room = Room(row, 3 * text.Length);
        int written = 0;
        while (written < text.Length && text[written] < 0x80)
        {
            room[written] = (byte)text[written];
            written++;
        }

        Close(written == text.Length ? written : Encoding.UTF8.GetBytes(text, room));
    }

    public void AddNumber(int row, double value, bool shownAsPercent)
    {
        Span<byte> room = Room(row, NumberBytes);
        room[0] = shownAsPercent ? PercentMark : NumberMark;
        BitConverter.TryWriteBytes(room[1..], value);
        Close(NumberBytes);
    }

    public void AddCell(int row, ReadOnlySpan<byte> cell)
    {
        cell.CopyTo(Room(row, cell.Length));
        Close(cell.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int row, int bytes) =>
        row == rows && row < ends.Length && bytes <= this.bytes.Length - length
            ? this.bytes.AsSpan(length)
            : MakeRoom(row, bytes);

    private Span<byte> MakeRoom(int row, int bytes)
    {
        if (row >= ends.Length)
        {
            int likelyRows = row < expectedRows ? expectedRows : 2 * row;
            Array.Resize(ref ends, row < Trial ? Trial : likelyRows);
        }

        while (rows < row)
        {
            ends[rows] = length;
            rows++;
        }

        if ((long)length + bytes > this.bytes.Length)
        {
            long whole = row < Trial ? 0 : (long)expectedRows * Math.Min((length / row) + 1, 4 * expectedCellBytes);
            long size = Math.Max(whole, length + (length / 2L)) + bytes + 256;
            if (size > Array.MaxLength)
            {
                throw new InputException($"A column holds more than {Limits.FileBytes:N0} bytes of text, which is the limit.");
            }

            Array.Resize(ref this.bytes, (int)size);
        }

        return this.bytes.AsSpan(length);
    }

    private void Close(int bytes)
    {
        length += bytes;
        ends[rows] = length;
        rows++;
    }
}
