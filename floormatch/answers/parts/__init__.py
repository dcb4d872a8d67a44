"""The records that several answers share."""
