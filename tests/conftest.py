from collections import Counter

import pytest
from hypothesis import settings

from tests.support.kinds import KINDS

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=KINDS, ids=lambda kind: kind.name[:24])
def kind(request):
    return request.param


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    """Make sweeps of the cases of a test marked ``thinned(step)``, but for one in every step."""
    seen = Counter()
    for item in items:
        if marker := item.get_closest_marker("thinned"):
            if seen[item.function] % marker.args[0]:
                item.add_marker("sweep")
            seen[item.function] += 1
