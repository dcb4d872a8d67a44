"""Why each doctor missed each hospital that she prefers to her own.

A reason is a claim about the market. It has a name in `refusal.py`, a check in `reasons.py`, a
sentence in `show/letters/reasons.py`, and a twin in `tests/twins/reasons.py`.
"""
