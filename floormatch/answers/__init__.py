"""One module for each question: the immutable class of its answer, and the steps that fill it.

An answer is in the market's names, and its JSON and schema derive from its class. Each module has
one function for a way in to ask. `reading` and `subject` hold what several questions start from,
`parts` what several answers contain, and `steps` how the rarer parts are filled. Nothing here
writes prose about a result.
"""
