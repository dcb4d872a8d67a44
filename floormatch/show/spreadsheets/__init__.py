"""Answers as CSV files and workbooks."""
