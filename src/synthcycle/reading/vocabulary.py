"""What the name of a column says about it."""

import re

from synthcycle.common.names import fold

TIME = re.compile(
    r"(observation |time |fiscal )?(year|yr|date|time|period|quarter|qtr|month|week|day)( code)?"
    r"|t|jahr|datum|année|annee|año|ano|anno|fecha|financial year|fy"
    r"|monat|mois|mês|quartal|trimestre|年[份度次月]?|月份?|季度|四半期|월|분기|时间|時[間点]|日期|[연년]도|시점"
)
PLACE = re.compile(
    r"(country|state|region|province|county|city|economy|location|geo|ref area)"
    r" ?(name|code|id|no|num)?|geo \((labels|codes)\)|iso ?[23]?c?|isocode|fips|land|pays|país"
    r"|地[区區域]|省份?|都道府県|[国國]家|지역|시도별?|행정구역별?|국가"
)
#: Names that may be of places. They decide only among columns that cross, as stacked series do.
AREA = re.compile(
    rf"{PLACE.pattern}|(country or |reference )?area( label)?|ref area label|geography|cities"
    r"|country ?/ ?\w+|states? ?/ ?u(t|nion territor).*|metroreg|reporter|geopolitical entity.*"
)
UNIT = re.compile(rf"{PLACE.pattern}|(unit|entity|firm) ?(name|code|id|no|num)?|name|id|code")
CODE = re.compile(r".*(code|id|no|num)|iso.*|fips")
SERIES = re.compile(r"(indicator|series|variable) ?(name|code|id)?")
#: Columns with a code for each series of each place.
KEY = re.compile(r"(series )?key|vector|coordinate")
#: The column of values in forms that have only one, whatever other numbers they hold.
OBSERVATION = re.compile(r"obs value|v4 \d+")
VALUE = re.compile(rf"(obs|observation|data)? ?values?|数?[值値]|{OBSERVATION.pattern}")
#: Columns that say what a value measures, and in what.
MEASURE = re.compile(
    r"units?( ?(of )?measure| mult(iplier)?| code)?|cl unit|measure|scale|powercode|uom"
    r"|currency( code| unit)?|scalar factor|multiplier|base (per|period|year)"
    r"|(indicator|series|variable|subject)( name| descriptor)?|na item"
    r"|price base|s adj|(seasonal )?adjustment|transformation"
)
#: Columns that comment on a value, and never tell units or series apart.
REMARK = re.compile(r".*\b(flags?( codes)?|(foot)?notes?|comments?)|(obs|observation|conf) status")
#: Columns that number the rows of a printed table. Alone, "no" may be Norway.
SERIAL = re.compile(r"(s[lr]?|serial|ser|lfd) {0,2}(no|nr|number) ?|serial|no |#|序号|番号|번호")
#: The names that a column of labels may have, in whichever row of the header.
LABEL = re.compile("|".join(each.pattern for each in (TIME, AREA, UNIT, SERIES, SERIAL)))
#: What data browsers call a column of labels, below the periods. Their tables have flags.
DIMENSION = re.compile(r".* \((codes|labels)\)|reference area|country")
#: The labels of header rows that describe each series.
ABOUT = re.compile(rf"(\D+ )?(code|id|source|frequency|multiplier|type)|\D+:|{MEASURE.pattern}")
TOTAL = re.compile(
    r"(grand |sub ?)?totals?:?|sum|all( years)?|average|mean|annual|insgesamt|[合总總]?[计計]|합?계"
)
#: The names that reading gives to a column of labels that has none, and to a level of the header.
UNNAMED = re.compile(r"(column|header row) \d+")
#: Between the parts of a name that is joined from several rows.
JOINT = " / "


def is_called(name: object, *names: re.Pattern[str]) -> bool:
    """Whether a name is one of these. "REF_AREA: Reference area" goes by its code."""
    code = re.sub(r"^([a-z]+_[a-z_]+|geo|unit): .*", r"\1", fold(name))
    return any(each.fullmatch(re.sub(r"[-_.]", " ", code)) for each in names)
