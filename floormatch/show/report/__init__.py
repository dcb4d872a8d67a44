"""The report for a committee, as one HTML page."""
