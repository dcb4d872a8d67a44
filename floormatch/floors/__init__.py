"""Can the floors still be met? A tree, a flow and an integer program answer, by shape."""
