"""The parts of a market file, from tables. Start with `all_tables.py`."""
