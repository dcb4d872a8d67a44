"""CSV files and workbooks, as rows of text. `reader.py` is the way in, and gives a `Table`."""
