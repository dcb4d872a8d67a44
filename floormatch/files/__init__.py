"""Files in and out. Names become integers here."""
