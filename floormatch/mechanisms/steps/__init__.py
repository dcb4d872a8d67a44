"""The steps that several mechanisms share."""
