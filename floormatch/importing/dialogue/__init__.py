"""What the user asks of an import, and what the import asks and tells in return."""
