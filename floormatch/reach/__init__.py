"""Reach: can the doctors who are not yet placed still meet the rules?

`interfaces.py` states the questions, and `reserve.py` chooses the algorithm that answers them.
"""
