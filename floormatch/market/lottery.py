"""The draw behind every lottery."""

import hashlib


def ticket(seed: int, *names: str) -> bytes:
    """A lottery ticket that anyone can recompute; the smallest wins."""
    return hashlib.sha256("\n".join((str(seed), *names)).encode()).digest()
