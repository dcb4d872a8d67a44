"""The commands: each reads its arguments, asks one question, and delivers the answer.

Each imports what it needs only when it runs, which keeps start-up short.
"""
