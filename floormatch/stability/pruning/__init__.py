"""Ruling out moves that no block can use. If none is left, the matching is stable."""
