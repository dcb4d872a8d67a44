"""The library's warnings, which go through Python's own `warnings`."""

import warnings

from floormatch.errors import InputWarning
from floormatch.messages import Text


def warn(message: Text) -> None:
    """Issue an InputWarning, with any settings spelt as the library's arguments."""
    warnings.warn(str(message), InputWarning, stacklevel=2)
