import pytest


@pytest.fixture(scope="module")
def database(new_database):
    """One database for a module, whose tests roll back."""
    with new_database() as connection:
        yield connection
