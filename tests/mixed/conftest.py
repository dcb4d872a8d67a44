import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(folder):
    """Each round writes its files in the working directory."""
