from unittest.mock import patch

import pytest

from floormatch.answers import advice as advising


@pytest.fixture
def patient():
    """What people are told mustn't depend on how busy the machine is."""
    with patch.object(advising, "SECONDS_UNASKED", 600):
        yield
