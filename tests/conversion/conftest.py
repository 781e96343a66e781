import pytest

from conversion import Converter


@pytest.fixture(scope="session")
def converter():
    return Converter()
