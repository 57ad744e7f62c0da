"""A span of the post-treatment periods, from the names of its ends."""

from synthcycle import periods
from synthcycle.common.text import period_label
from synthcycle.errors import SpecificationError
from synthcycle.fitting.sample import Sample


def steps(sample: Sample, first: object = None, last: object = None) -> slice:
    """Its place within the horizon. A year of quarterly or monthly data means the whole year."""
    index, style = periods.parse_with_style(sample.periods)
    ends = [period_label(sample.periods[at]) for at in (sample.t0, sample.end - 1)]
    cure = f"Choose a span from {ends[0]} to {ends[1]}, the earlier period first."
    start, stop = 0, sample.horizon
    try:
        if first is not None:
            period = periods.resolve_period(first, index, edge="first", style=style)
            start = int(index.get_loc(period)) - sample.t0
        if last is not None:
            period = periods.resolve_period(last, index, edge="last", style=style)
            stop = int(index.get_loc(period)) - sample.t0 + 1
    except SpecificationError as error:
        raise SpecificationError(f"{error} {cure}", option="span") from None
    if not 0 <= start < stop <= sample.horizon:
        given = [
            end if each is None else each for each, end in zip((first, last), ends, strict=True)
        ]
        raise SpecificationError(
            f"{given[0]} to {given[1]} is not a span of the post-treatment periods. {cure}",
            option="span",
        )
    return slice(start, stop)
