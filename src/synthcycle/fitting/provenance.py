"""What a panel's file says of a sample: the outcome's name, and donors that it marks as treated."""

from dataclasses import replace

import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.fitting.sample import Sample
from synthcycle.reading import origin


def noted(sample: Sample, panel: pd.DataFrame) -> Sample:
    """The sample with what `read_panel` recorded, if that read the panel."""
    if (found := origin.of(panel)) is None:
        return sample
    sample = replace(sample, notes=sample.notes + _treated_donors(sample, found))
    if origin.checksum(panel) not in found.checksums:
        return sample
    return replace(sample, outcome=found.outcome, source=found.source, spelling=found.spelling)


def _treated_donors(sample: Sample, found: origin.Origin) -> tuple[str, ...]:
    """A column counts if it is known to be a treatment, or if it starts with this one."""
    if not found.marks:
        return ()
    place = {period: at for at, period in enumerate(found.periods)}
    used = [place.get(str(period), -1) for period in sample.periods.tolist()]
    if max(used) < 0:  # the periods have other labels now, so any mark counts
        used = list(place.values())
    donors, notes = list(map(str, sample.donors.tolist())), dict[tuple[str, ...], str]()
    for column, paths in found.marks.items():
        own = _start(paths.get(str(sample.treated), ""), used)
        if column in found.treatments or own == sample.t0:
            starts = {name: _start(paths.get(name, ""), used) for name in donors}
            if marked := {name: at for name, at in starts.items() if at >= 0}:
                notes.setdefault(tuple(marked), _note(sample, column, marked))
    return tuple(notes.values())


def _start(path: str, used: list[int]) -> int:
    """The first of the sample's periods that is marked, or -1."""
    return (
        next((at for at, row in enumerate(used) if path[row : row + 1] == "1"), -1) if path else -1
    )


def _note(sample: Sample, column: str, marked: dict[str, int]) -> str:
    who = f"the donor{'s' * (len(marked) > 1)} {listing(marked)}"
    fact = f"The column {listing([column])} marks {who} as treated"
    leave_out, start = advice.setting("exclude", list(marked)), min(marked.values())
    if not sample.end <= start < len(sample.periods):
        return f"{fact}. A treated donor passes its effect to the counterfactual. Add {leave_out}."
    return (
        f"{fact}, though only after the horizon. If that was not anticipated, end the sample "
        f"with {advice.period('last', sample.periods[start - 1])}. Otherwise add {leave_out}."
    )
