"""numba, kept from reading settings out of the current folder. No other module imports it."""

import sys
import warnings
from collections.abc import Callable
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

# With PyYAML at hand, numba obeys a `.numba_config.yaml` in the current folder. One in a stranger's
# project could choose where compiled code is written, and where it is loaded from.
warnings.filterwarnings("ignore", "A Numba config file is found")
_yaml = sys.modules.get("yaml")
sys.modules["yaml"] = None  # type: ignore[assignment]
try:
    import numba
finally:
    del sys.modules["yaml"]
    if _yaml:
        sys.modules["yaml"] = _yaml


def njit(**options: Any) -> Callable[[_Function], _Function]:
    """As numba's, but it does without a cache where no folder for one can be written."""

    def compiled(function: _Function) -> _Function:
        try:
            return cast(_Function, numba.njit(**options)(function))
        except RuntimeError:
            uncached: dict[str, Any] = options | {"cache": False}
            return cast(_Function, numba.njit(**uncached)(function))

    return compiled
