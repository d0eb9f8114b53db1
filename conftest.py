import pytest
from hypothesis import HealthCheck, settings

from coflowkit.widgets.base import Widget

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _close_widgets():
    yield
    for widget in list(Widget._open):
        widget.close()
