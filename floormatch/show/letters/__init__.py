"""Explanations in prose: a doctor's letter, and a hospital's account."""
