"""YAML and JSON, as plain data."""
