"""What a mechanism declares, how one is found by name, and how it is run."""
