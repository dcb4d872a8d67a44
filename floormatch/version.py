"""The one place that states the version."""

VERSION = "0.3.0"
FORMAT = 1
"""The version of the market and result formats."""
