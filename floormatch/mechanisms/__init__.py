"""One module for each named mechanism. Start with `two_stage.py`."""
