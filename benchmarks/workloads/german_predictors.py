"""The German study's predictors, for both packages. It imports neither."""

TREATED, FIRST, LAST_PRE, LAST = "West Germany", 1960, 1990, 2003
SPANS = {
    **{name: list(range(1981, 1991)) for name in ("gdp", "trade", "infrate", "industry")},
    "schooling": [1980, 1985],
    "invest80": [1980],
}
