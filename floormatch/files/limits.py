"""The stated limits on input, each well above real use."""

FILE_BYTES = 2 * 1024**3
"""A market or a matching in YAML or JSON."""
NESTING = 16
"""The levels of lists and mappings, one within another."""
ENTRIES = 200_000_000
"""List and mapping entries, after aliases are expanded."""
REPEATED_KEYS = 5_000_000
"""The keys that aliases and `<<` repeat. Lists are shared, but each of these costs memory."""
TIED_ENTRIES = 50_000_000
"""The entries of one side's lists with ties. A doctor's are drawn afresh, and can't be shared."""
NAME_LENGTH = 1000
"""The characters in a name."""
NUMBER = 1_000_000_000
"""The largest capacity or floor."""
TABLE_BYTES = 100 * 1024**2
"""A table, or another tool's file."""
WORKBOOK_BYTES = 256 * 1024**2
"""A workbook's size when unpacked."""
CELLS = 12_000_000
"""A table's rows times its columns, or the entries of all lists in another tool's file."""
COLUMNS = 50_000
"""The cells in one row of a table."""
ROW_LENGTH = 10_000_000
"""The characters in one row of a text table."""
ROWS = 1_048_576
"""A table's rows, as in a spreadsheet; or the lines or voters of another tool's file."""
