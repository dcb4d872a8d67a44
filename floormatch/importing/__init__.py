"""Market data from other people's tables, and from the formats of other tools.

Each table is first recognised, which gives a `Reading` with the evidence for and against it, and
then read mechanically. Evidence that conflicts becomes a question. Recognition goes on with the
likeliest reply, so that all the questions can be asked at once. Imports run down this list:

- `importer.py` is the way in, and `market_file.py` puts together what was read.
- `mechanism.py` chooses a mechanism that takes the market, where the default doesn't.
- `replacing.py` keeps the file that a new market is written over.
- `other_tools/` reads the files of other matching tools.
- `reading/` turns recognised tables into lists, hospitals, regions, posts and a priority.
- `doubts/` looks for what went unused, or will hardly turn out as it was meant.
- `recognising/` decides the layout of a table, and what its values mean.
- `tables/` loads a table, and finds its header and its rows of data.
- `wording/` tells what one header, cell or name says.
- `dialogue/` holds what the user asks, and what the import asks and tells in return.
"""
