"""Messages that were written for whoever runs a fit, as sentences for the reader of a paper."""

import re
from collections.abc import Iterable

#: A warning gives its cause and then its cure, which starts with one of these.
_CURE = re.compile(
    r"(?<=\.) (?:Add|Check|Choose|Compare|Correct|Exclude|Fit|If|Leave|Raise|Read|Report|Shorten"
    r"|Stop|Try|Use)\b.*"
)
#: Openings that are no sentence, or that give an order.
_OPENINGS = {
    "Do not rely on this estimate.": "This estimate cannot be relied on.",
    "Dropped for gaps in": "These donors are left out, since they have gaps in",
    "Skipped, since no unit has a number then:": "No unit has a number in these periods, which "
    "are skipped:",
}


def warning(message: str, units: Iterable[object]) -> str:
    """The cause alone. `units` are the names that it may quote."""
    cause = _CURE.sub("", message)
    for start, sentence in _OPENINGS.items():
        if cause.startswith(start):
            cause = sentence + cause.removeprefix(start)
    for unit in units:
        cause = cause.replace(repr(str(unit)), str(unit))
    return re.sub(r"(?<= )-(?=\d)", "\N{MINUS SIGN}", cause)


def unlabelled(line: str) -> str:
    """A line such as "Placebo in time: the mean effect is ...", without its label."""
    sentence = re.sub(r"effect is (\S+) to ", r"effect is between \1 and ", line.split(": ", 1)[-1])
    return sentence[0].upper() + sentence[1:]


def split_label(label: str) -> tuple[str, str]:
    """An outcome's name and its unit, from such as "GDP per head (US$)"."""
    name, _, unit = label.partition(" (")
    return name, unit.removesuffix(")")


def effect_unit(label: str, log: bool) -> str:
    """What follows "Effect" on an axis: " (%)", the outcome's unit, or nothing."""
    unit = "%" if log else split_label(label)[1]
    return f" ({unit})" if unit else ""
