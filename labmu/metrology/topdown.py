"""The name under which release 0.1.0 published `labmu.metrology.top_down`. Programs still import it."""

from labmu.metrology.top_down import *  # noqa: F403
from labmu.metrology.top_down import __all__  # noqa: F401
