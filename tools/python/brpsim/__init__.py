"""Simulates electricity balancing markets. The plots are in brpsim.plots, which needs matplotlib."""
try:
    from ._core import InputError
except ModuleNotFoundError as problem:
    raise ImportError("this brpsim was built for another version of Python. The command 'brpsim' works all the same; "
                      "to import it, install it from its source") from problem
from ._core import version as __version__
from .commands import audit, compare, payments, run
from .environment import Environment
from .log import Log, open_log
from .records import assess, position
from .result import Result

__all__ = [
    "Environment", "InputError", "Log", "Result", "__version__",
    "assess", "audit", "compare", "open_log", "payments", "position", "run",
]
