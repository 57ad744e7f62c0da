import pytest

from synthcycle.common.names import match_name
from synthcycle.errors import SpecificationError

NAMES = ["Côte d'Ivoire", "Hong Kong SAR, China", "West Germany", "us", "US", 3]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("US", "US"),
        (" west\xa0 GERMANY ", "West Germany"),
        ("Co\u0302te d’Ivoire", "Côte d'Ivoire"),
        ("3", 3),
        (3.0, 3),
    ],
)
def test_matches(typed, found):
    assert match_name(typed, NAMES, what="unit") == found


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Hong Kong", "Nearest: 'Hong Kong SAR, China'"),
        ("West Germny", "Nearest: 'West Germany'"),
        ("Us", "any of 'us', 'US'"),
        ("Zzz", "treated unit 'Zzz' is not in the data, which has"),
    ],
)
def test_similar_names_are_only_suggested(typed, message):
    with pytest.raises(SpecificationError, match=message):
        match_name(typed, NAMES, what="treated unit")
