using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>A table's cells in a new order. Each row keeps the number that it has in its file, for messages.</summary>
internal sealed class RearrangedCells
{
    /// <summary>Starts with the titles of a table that has a header and rows, as they may name a unit or a clock.</summary>
    public RearrangedCells(Table from, IReadOnlyList<string> headers, int expectedRows)
    {
        Name = from.Name;
        Raw = EmptyLike(from.Raw, expectedRows);
        HeaderRow = from.RowNumber(0) - 1;
        foreach (Title title in from.Titles.Where(title => title.RowNumber < HeaderRow))
        {
            AddRow(title.Cells, title.RowNumber);
        }

        AddRow(headers, HeaderRow);
    }

    public string Name { get; }

    public RawTable Raw { get; }

    public int HeaderRow { get; }

    public static RawTable EmptyLike(RawTable raw, int expectedRows)
    {
        var empty = new RawTable(raw.Name, expectedRows)
        {
            Separator = raw.Separator,
            Zone = raw.Zone,
            CountsDaysFrom1904 = raw.CountsDaysFrom1904,
        };
        empty.NotesElsewhere.AddRange(raw.NotesElsewhere);
        return empty;
    }

    private void AddRow(IReadOnlyList<string> texts, int number)
    {
        for (int column = 0; column < texts.Count; column++)
        {
            Raw.AddText(column, texts[column]);
        }

        Raw.EndRow(number, texts.Count);
    }
}
