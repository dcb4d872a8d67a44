"""A doctor's explanation, as a letter."""
