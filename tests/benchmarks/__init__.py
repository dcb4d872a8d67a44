"""Benchmarks. Run `python -m tests.benchmarks`; pytest never times anything."""
