"""Text in a CSV file that a spreadsheet must not run: the defence against CSV injection."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")
"""The apostrophe is among these so that guarding can be undone without doubt."""


def guarded(text: str) -> str:
    """The text with an apostrophe before it, if a spreadsheet could take it for a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguarded(cell: str) -> str:
    """The text from which `guarded` made the cell."""
    return cell[1:] if cell == guarded(cell[1:]) else cell
