"""Does lying pay? The search is handed a mechanism as a function, and runs it on other reports.

Start with `search.py`, which shares the time among the agents. `trials.py` says what it asks of a
side, and `doctors.py` and `hospitals.py` answer, each from the reports in its `*_reports.py`.
A doctor has too many orders to try one by one. `menus.py` and `prefixes.py` cover them in fewer
runs, by watching how her list is read.
"""
