import pytest
from hypothesis import HealthCheck, settings

from sage_names import set_random_seed

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=300)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _seeded_sage():
    set_random_seed(0)
