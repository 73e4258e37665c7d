import pytest

from program import Program


@pytest.fixture
def brpsim(tmp_path):
    return Program(tmp_path)
