"""Reads a spreadsheet of books (CSV, TSV, XLSX or ODS), and makes a MARC record for each book.

`rows` is the way in. `cells`, `xlsx` and `ods` turn a file into rows. `sheets` chooses among a workbook's
sheets, and `columns` finds what the headings mean. `book_row` and `values` interpret each row. `booklist` and
`grouping` gather the rows that are copies of one book.
`cataloguing` makes that book's fields, with `names` and `people` for its headings.
"""
