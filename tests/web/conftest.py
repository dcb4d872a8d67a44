import pytest

from floormatch.web.work import Workers
from tests.web.support import Coordinator


@pytest.fixture(scope="session")
def workers():
    with Workers() as shared:
        yield shared


@pytest.fixture
def she(tmp_path, workers):
    """A coordinator with an empty folder, `round`."""
    (tmp_path / "round").mkdir()
    return Coordinator(tmp_path / "round", workers)
