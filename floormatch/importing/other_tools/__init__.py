"""The files of other tools, read as those tools read them."""
