"""`init`, `generate` and `import`, when they write a market file."""

from floormatch.answers.written import Written
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import size


def show_written(page: Page, answer: Written) -> None:
    page.line(f"Wrote {answer.file}: {size(page.words, answer.size)}.", "yes")
    page.line(f"Next: floormatch solve {answer.file}")
