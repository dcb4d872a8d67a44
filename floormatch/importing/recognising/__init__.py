"""How a table is to be read: `recognise` gives a `Reading`, with the evidence for it."""
