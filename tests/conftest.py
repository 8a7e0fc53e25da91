import gc
from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the public instances in ../shared/data are absent")
    return SHARED_DATA


def pytest_collection_finish():
    """The searches build many small tuples, and each collection would walk through all the imported libraries."""
    gc.freeze()
    gc.set_threshold(50_000)
