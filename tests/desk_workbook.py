"""A librarian opens a workbook of two sheets. The served desk and the static desk are both tried with this."""

import io

import openpyxl
from playwright.sync_api import expect


def two_sheets():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Adult"
    for row in ["Title", "Call number", "Notes"], ["Reeds", "584.9 MOO", "Given by Tom"]:
        book.active.append(row)
    book.active.column_dimensions["C"].hidden = True
    junior = book.create_sheet("Junior")
    for row in ["Call number", "Title"], ["551 HIL", "Tides"], ["598 LEA", "Owls"]:
        junior.append(row)
    book.create_sheet("Key").append(["x"])
    book.save(file)
    return file.getvalue()


def choose_sheets(desk):
    menu = desk.page.locator("#sheet-choice")
    titles = desk.page.locator("#book-list .title")
    desk.page.set_input_files(
        "#book-file", {"name": "old.xls", "mimeType": "", "buffer": b"\xd0\xcf\x11\xe0 "}
    )
    desk.says("#problem", "save it as XLSX")
    desk.open(two_sheets(), "choose", "may.xlsx")
    desk.says("#workbook.asking", 'The sheet "Junior" (2 rows) was not read.')
    desk.says("#workbook", "hidden in the workbook, and do not print: Notes.")
    expect(desk.page.locator("#doubts")).to_be_hidden()
    desk.passes_axe()
    menu.select_option("Junior")
    expect(titles).to_have_text(["Tides", "Owls"])
    menu.select_option("Key")  # a sheet with no table must not leave the desk unable to open the file
    expect(titles).to_have_text(["Reeds"])
    menu.select_option("all")
    expect(titles).to_have_text(["Reeds", "Tides", "Owls"])
    desk.next_month(two_sheets())
    expect(titles).to_have_text(["Reeds", "Tides", "Owls"])
    expect(menu).to_have_value("all")
