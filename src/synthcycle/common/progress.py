"""Following long work. The library is silent unless it is given a `track` function."""

from collections.abc import Callable, Iterable
from typing import Any

#: Wraps the steps of a long loop, as `tqdm` does.
Track = Callable[[Any], Iterable[Any]]
#: Seconds.
DELAY = 0.5


def bar(description: str, total: int | None = None) -> Track:
    """A progress bar on stderr, shown on a terminal once the work has taken `DELAY`."""
    from tqdm import tqdm

    return lambda steps: tqdm(steps, description, total, leave=False, delay=DELAY, disable=None)
