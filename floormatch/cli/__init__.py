"""The commands: read the arguments, call the library, choose the exit code.

Each imports what it needs only when it runs, which keeps start-up short.
"""
