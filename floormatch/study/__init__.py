"""Questions about a market beyond who goes where: explain, compare, generate, simulate."""
