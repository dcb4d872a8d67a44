"""Where lines and tables go: a terminal, or a notebook."""
