"""Proofs and counterexamples for any matching. Nothing here knows how a mechanism works."""
