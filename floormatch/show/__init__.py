"""Answers for people and for files: rich tables, spreadsheets, the HTML report, the plot."""
