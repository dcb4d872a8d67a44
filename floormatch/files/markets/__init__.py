"""The market file: its schema, its reader and its writer."""
