"""What the name of a column says about it."""

import re

from synthcycle.common.names import fold

TIME = re.compile(
    r"(observation |time |fiscal )?(year|yr|date|time|period|quarter|qtr|month|week|day)( code)?"
    r"|t|jahr|datum|année|annee|año|ano|anno|fecha"
)
PLACE = re.compile(
    r"(country|state|region|province|county|city|economy|location|geo|ref area)"
    r" ?(name|code|id|no|num)?|geo \((labels|codes)\)|iso ?[23]?c?|isocode|fips|land|pays|país"
)
#: Names that may be of places. They decide only among columns that cross, as stacked series do.
AREA = re.compile(
    rf"{PLACE.pattern}|(country or |reference )?area( label)?|ref area label|geography|cities"
    r"|metroreg|reporter|geopolitical entity.*"
)
UNIT = re.compile(rf"{PLACE.pattern}|(unit|entity|firm) ?(name|code|id|no|num)?|name|id|code")
CODE = re.compile(r".*(code|id|no|num)|iso.*|fips")
SERIES = re.compile(r"(indicator|series|variable) ?(name|code|id)?")
#: Columns with a code for each series of each place.
KEY = re.compile(r"(series )?key|vector|coordinate")
#: The column of values in forms that have only one, whatever other numbers they hold.
OBSERVATION = re.compile(r"obs value|v4 \d+")
VALUE = re.compile(rf"(obs|observation|data)? ?values?|{OBSERVATION.pattern}")
#: Columns that say what a value measures, and in what.
MEASURE = re.compile(
    r"units?( ?(of )?measure| mult(iplier)?| code)?|cl unit|measure|scale|powercode|uom"
    r"|currency( code| unit)?|scalar factor|multiplier|base (per|period|year)"
    r"|(indicator|series|variable|subject)( name| descriptor)?|na item"
    r"|price base|s adj|(seasonal )?adjustment|transformation"
)
#: Columns that comment on a value, and never tell units or series apart.
REMARK = re.compile(r".*\b(flags?( codes)?|(foot)?notes?|comments?)|(obs|observation|conf) status")


def is_called(name: object, names: re.Pattern[str]) -> bool:
    """Whether a name is one of these. "REF_AREA: Reference area" goes by its code."""
    code = re.sub(r"^([a-z]+_[a-z_]+|geo|unit): .*", r"\1", fold(name))
    return names.fullmatch(re.sub(r"[-_.]", " ", code)) is not None
