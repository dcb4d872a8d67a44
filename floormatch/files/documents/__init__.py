"""YAML and JSON, as plain data. `reader.py` reads a `Document`, and `dump.py` writes."""
