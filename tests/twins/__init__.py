"""Slow twins: each reads a definition literally and enumerates. None uses the product."""
