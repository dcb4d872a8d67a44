"""The steps that fill those records of `parts` which only some answers hold.

They stand apart from their records because they load the audit or the search for a conflict. An
answer can then have a field for such a record, and pay for the engine only when it is filled.
"""
