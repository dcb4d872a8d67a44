"""Stored results: matchings, and the runs of a simulation."""
