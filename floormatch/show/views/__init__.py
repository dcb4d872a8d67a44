"""One view for each answer, which writes it on a page."""
