"""What looks wrong in a finished market, however it was made. Start with `judge.py`."""
