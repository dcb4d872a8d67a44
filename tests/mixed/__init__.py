"""Every command, on tiny markets that mix all the rules, answers rightly or refuses by name.

`rounds.py` draws the markets and runs the commands, `refusals.py` holds each refusal to the market,
and `answers.py` has the checks that several commands share. The truth is `tests/twins/reading.py`.
"""
