"""The sentences that the views, the letters and the report share."""
