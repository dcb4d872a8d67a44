"""Office Open XML workbooks (ECMA-376), strict and transitional, read as a stream.

No library shows all that matters here at a cost in proportion to the file. python-calamine gives
errors as blanks, and says nothing of formulas or hidden rows. openpyxl shows merged cells and
hidden rows only after building every cell, and doesn't open the strict form.
"""
