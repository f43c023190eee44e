import pytest
from hypothesis import settings
from support import read_reference

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=["outage_ew.csv", "outage_other_fading.csv"])
def reference(request):
    return read_reference(request.param)
