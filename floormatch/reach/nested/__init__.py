"""Reach where the rules form a laminar family: by counting, or by a flow."""
