"""Reach where the rules overlap or cross: by a flow in two trees, or by HiGHS.

If only the number of doctors matters, a `Need` is in `two_trees.py`, or else in `cover.py`.

If it matters who is who, the reserve is in `posting.py`. It answers yes by mending `plan.py`, and
no by one of `certificates.py`. Where neither will do it asks `completion.py`, a program over
`cell_rows.py`.
"""
