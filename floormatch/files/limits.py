"""The stated limits on input, each well above real use."""

FILE_BYTES = 2 * 1024**3
NESTING = 16
ENTRIES = 200_000_000
"""List and mapping entries, after aliases are expanded."""
NAME_LENGTH = 1000
NUMBER = 1_000_000_000
"""The largest capacity or floor."""
WORKBOOK_BYTES = 1024**3
"""A workbook's size when unpacked."""
CELLS = 50_000_000
