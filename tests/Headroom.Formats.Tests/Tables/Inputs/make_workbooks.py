"""Writes the workbooks in this folder, with invented values. It needs openpyxl, XlsxWriter and xlwt."""
import datetime as dt
from pathlib import Path

import openpyxl
import xlsxwriter
import xlwt
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = Path(__file__).parent
HEADER = ["name", "capacity_mw", "forced_outage_rate", "mttr_h"]
FORMULAS = [HEADER, ["A", 100, "=4/100", "=100+50"], ["B", 200, 0.05, 50]]
MERGED = [["Fleet of the north"], HEADER, ["A", 100, 0.04, 150], ["B", 200], ["C", 300, 0.1, 20]]
RANGES = [(0, 0, 0, 3), (2, 3, 2, 2), (2, 3, 3, 3)]  # First and last row, first and last column.
PLAIN = [HEADER, ["A", 100, 0.04, 150], ["B", 200, 0.05, 50], ["C", 300, 0.1, 20]]
SPANS = [HEADER, ["A", 100, 0.04, (1.5 + 1 / 48, "[h]:mm")], ["B", 200, 0.05, (1 / 3, "h:mm")]]
JULY_2023 = (dt.date(2023, 7, 1) - dt.date(1904, 1, 1)).days


def load(first_mw):
    return [["time", "A"]] + [[(JULY_2023 + 1462 + hour / 24, "yyyy-mm-dd hh:mm"), first_mw + hour] for hour in range(48)]


def save(name, sheets, merges=(), hidden_sheets=(), hidden_rows=(), hidden_columns=(), from_1904=False):
    """Saves the same cells as xlsx and as xls. A cell is a value, or a value and its format."""
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.remove(new.active)
    if from_1904:
        new.epoch, old.dates_1904 = CALENDAR_MAC_1904, True
    for title, rows in sheets.items():
        new_sheet, old_sheet = new.create_sheet(title), old.add_sheet(title, cell_overwrite_ok=True)
        for top, bottom, left, right in merges:
            old_sheet.merge(top, bottom, left, right)
            new_sheet.merge_cells(start_row=top + 1, end_row=bottom + 1, start_column=left + 1, end_column=right + 1)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                new_sheet.cell(r + 1, c + 1, value).number_format = shown
                is_formula = str(value).startswith("=")
                old_sheet.write(r, c, xlwt.Formula(value[1:]) if is_formula else value, xlwt.easyxf(num_format_str=shown))
        if title in hidden_sheets:
            new_sheet.sheet_state, old_sheet.visibility = "hidden", 1
        for r in hidden_rows:
            new_sheet.row_dimensions[r + 1].hidden = old_sheet.row(r).hidden = True
        for c in hidden_columns:
            new_sheet.column_dimensions["ABCD"[c]].hidden = old_sheet.col(c).hidden = True
    new.save(HERE / f"{name}.xlsx")
    old.save(HERE / f"{name}.xls")


save("unsaved-formula", {"Fleet": FORMULAS})
save("merged-cells", {"Fleet": MERGED}, merges=RANGES)
save("hidden-rows", {"Fleet": PLAIN}, hidden_rows=[2, 3, 9], hidden_columns=[3])
save("spans", {"Fleet": SPANS})
save("hidden-sheet", {"2023 forecast": load(100), "load": load(10)}, hidden_sheets=["load"])
save("1904-serial", {"Load": [["time", "A"]] + [[JULY_2023 + hour / 24, 43_646 + hour] for hour in range(48)]}, from_1904=True)
save("1904-clock",
     {"Load": [["date", "time", "A"]] + [[(JULY_2023, "yyyy-mm-dd"), (hour / 24, "hh:mm"), 100 + hour] for hour in range(24)]},
     from_1904=True)

dressed = openpyxl.Workbook()
for cells in [["name", "capacity (kW)", "forced_outage_rate", "MTTR"]] + PLAIN[1:]:
    dressed.active.append(cells)
dressed.active["A3"].font = Font(strike=True)
dressed.active["A4"].font = Font(bold=True, strike=False)
dressed.active["B2"].number_format = '#,##0 "kW"'
dressed.active["B3"].number_format = '0.0,"GW"'
dressed.active["D4"].number_format = '0.0" days"'
dressed.save(HERE / "struck-and-dressed.xlsx")

with xlsxwriter.Workbook(HERE / "zeroed-formula.xlsx") as book:
    sheet = book.add_worksheet("Fleet")
    for number, cells in enumerate(FORMULAS):
        sheet.write_row(number, 0, cells)
