"""A round: its folder, its market file, and the edits that the page can make to it."""
