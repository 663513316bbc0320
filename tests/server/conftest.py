import pytest
from serving import running


@pytest.fixture(scope="session")
def server():
    """The command itself, with the shipped methods, on a free port of loopback."""
    with running() as started:
        yield started


@pytest.fixture
def client(server):
    with server.client() as opened:
        yield opened
