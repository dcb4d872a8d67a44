"""Second looks at what was read, which end in a doubt or a question."""
