"""The layouts of a table of lists. Each gives a `Reading` if the table can be read that way."""
