"""The placebos over the spans that the original's prose speaks of."""

from collections.abc import Iterator

import pandas as pd

from synthcycle.pipeline.percentages import gap_percent, rmse_percent

_KEYS = ["study", "convention", "weights", "method"]


def errors(spans: pd.DataFrame) -> Iterator[dict[str, object]]:
    """From the paths in `placebo_span`, in percent of the observed mean."""
    for labels, path in spans.groupby(_KEYS, sort=False):
        yield dict(zip(_KEYS, labels, strict=True)) | {
            "periods": len(path),
            "rmse_percent": rmse_percent(path),
            "gap_percent": gap_percent(path),
        }
