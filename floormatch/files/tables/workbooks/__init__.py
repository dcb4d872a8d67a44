"""Workbooks: .xlsx by its specification, and .xls and .ods through python-calamine."""
