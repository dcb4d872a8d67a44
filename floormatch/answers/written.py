"""`init` and `generate`, when they write a market file."""

from floormatch.answers.base.answer import Answer
from floormatch.answers.parts.figures import Size


class Written(Answer):
    """A market file that was written. Without `-o`, the market itself is printed instead."""

    file: str
    size: Size
