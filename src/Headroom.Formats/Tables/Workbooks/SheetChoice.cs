using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Chooses the sheet of a workbook that holds one table, and names the sheets that it passes over.</summary>
internal sealed class SheetChoice(List<Worksheet> sheets, string name, IReadOnlyList<Column> columns, Faults faults)
{
    /// <summary>The sheet that the user has named.</summary>
    public RawTable Stated(string stated)
    {
        Worksheet chosen = Named(stated) ?? throw new InputException(
            $"{name}: no sheet is named {Faults.Quote(stated)}. " +
            Spelling.Suggest(Spelling.Key(stated), sheets.Select(sheet => sheet.Name)));
        NoteUnread(chosen, [.. sheets.Where(sheet => sheet != chosen)]);
        if (chosen.IsHidden)
        {
            chosen.Cells.Notes.Add($"{name}: the sheet {Faults.Quote(chosen.Name)} is hidden, and is read as stated.");
        }

        return chosen.Cells;
    }

    /// <summary>The sheet that is named like the file, or else the only one that fits. Visible sheets come first.</summary>
    public RawTable Likeliest(string fileStem)
    {
        if (sheets.Count == 0)
        {
            return new RawTable(name);
        }

        Worksheet chosen = Named(fileStem) ?? OnlyFitting();
        if (chosen.IsHidden)
        {
            chosen = sheets.Find(sheet => !sheet.IsHidden && AreAlike(sheet, chosen)) ?? chosen;
        }

        if (chosen.IsHidden)
        {
            chosen.WarnThatHiddenSheetIsRead();
        }

        Worksheet[] others = [.. sheets.Where(sheet => sheet != chosen)];
        Worksheet[] rivals = [.. others.Where(sheet => AreAlike(sheet, chosen) || sheet == Named(fileStem))];
        NoteUnread(chosen, [.. others.Except(rivals)]);
        if (rivals.Length > 0 && SheetPeriods.Like(chosen, sheets, columns) is { } periods && periods.Contains(chosen))
        {
            chosen.Cells.Warnings.Add(
                $"{name}: the sheet {Faults.Quote(chosen.Name)} is read, and not {Labels(rivals)}, which hold other times. " +
                $"Nothing on another sheet counts in the result. To read them all, {AdviceToJoin(periods)}.");
        }
        else if (rivals.Length > 0)
        {
            chosen.Cells.Warnings.Add(
                $"{name}: the sheet {Faults.Quote(chosen.Name)} is read, and not {Labels(rivals)}, which could hold the same " +
                "table. Nothing on another sheet counts in the result. To settle which is meant, remove the others from the " +
                $"workbook, or {Advice(chosen, rivals)}.");
        }

        return chosen.Cells;
    }

    private static string Labels(Worksheet[] some) => Faults.List(some.Select(sheet => sheet.Label));

    private Worksheet? Named(string wanted)
    {
        List<Worksheet> named = sheets.FindAll(sheet => Spelling.Key(sheet.Name) == Spelling.Key(wanted));
        return named.Find(sheet => !sheet.IsHidden) ?? named.FirstOrDefault();
    }

    private Worksheet OnlyFitting()
    {
        List<Worksheet> fitting = sheets.FindAll(sheet => HeaderRow.KnownColumns(Header(sheet), columns) > 0);
        List<Worksheet> candidates = fitting.Count > 0 ? fitting : sheets;
        List<Worksheet> visible = candidates.FindAll(sheet => !sheet.IsHidden);
        List<Worksheet> best = visible.Count > 0 ? visible : candidates;

        // A cover or a summary may come first, so the pattern is taken from the middle.
        if (best.Count > 1 && SheetPeriods.Like(best[best.Count / 2], best, columns) is { } periods)
        {
            throw new InputException(
                $"{name}: the sheets {Labels(periods)} hold one table for different times. To read them all, " +
                $"{AdviceToJoin(periods)}.");
        }

        return best is [var only]
            ? only
            : throw new InputException(
                $"{name}: it is not clear which sheet to read: {Labels([.. sheets])}. Give that sheet the file's name, " +
                $"or {Advice(best[0], [.. best.Skip(1)])}.");
    }

    private string AdviceToJoin(Worksheet[] periods)
    {
        var all = new SettingAdvice("sheets", $"[{string.Join(", ", periods.Select(sheet => SettingsText.Quote(sheet.Name)))}]");
        return $"state file = {SettingsText.Quote(name)} and {faults.Advise(all)} under this table's heading in study.toml";
    }

    private string Advice(Worksheet likeliest, Worksheet[] others)
    {
        string setting = faults.Advise(SettingAdvice.OfText("sheet", likeliest.Name, $"Or another sheet: {Labels(others)}."));
        return $"state {setting}, or another sheet's name, under this table's heading in study.toml";
    }

    /// <summary>Whether a sheet has all the columns that are needed, and shares a column with the chosen sheet.</summary>
    private bool AreAlike(Worksheet sheet, Worksheet chosen)
    {
        string[] header = Header(sheet);
        string[] chosenHeader = Header(chosen);
        static bool Names(string[] cells, Column column) => HeaderRow.KnownColumns(cells, [column]) > 0;
        bool sharesColumn = columns.Any(column => Names(header, column) && Names(chosenHeader, column))
            || header.Intersect(chosenHeader, StringComparer.OrdinalIgnoreCase).Any(cell => cell.Length > 0);
        return sharesColumn && sheet.Cells.RowCount > 1 && columns.All(column => column.Optional || Names(header, column));
    }

    private string[] Header(Worksheet sheet) => HeaderRow.Find(sheet.Cells, columns) is { } row ? sheet.Cells.Texts(row) : [];

    private void NoteUnread(Worksheet chosen, Worksheet[] unread)
    {
        chosen.Cells.NotesElsewhere.AddRange(unread.SelectMany(SheetNotes.In));
        if (unread.Length > 0)
        {
            chosen.Cells.Notes.Add($"{name}: the sheet {Faults.Quote(chosen.Name)} is read, and not {Labels(unread)}.");
        }
    }
}
