"""The six steps. `routes.py` says which function answers each address."""
