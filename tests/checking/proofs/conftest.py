from pathlib import Path

import pytest


@pytest.fixture
def record():
    return Path(__file__).parents[3] / "data/certificates/proof.json"
