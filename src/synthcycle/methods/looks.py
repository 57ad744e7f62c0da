"""How each method is drawn. No estimate depends on this file."""

from typing import Any

# Okabe and Ito's palette, which the colour-blind can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7"
SKY, GREY = "#56B4E9", "#9A9A9A"
# Darker ones, from Paul Tol's muted palette.
WINE, INDIGO, OLIVE, FOREST = "#882255", "#332288", "#999933", "#117733"

#: By method, those fields of its `Entry`.
LOOKS: dict[str, dict[str, Any]] = {
    "sbc": {"colour": BLUE, "dashes": (4, 1.5), "marker": "o"},
    "sc": {"colour": VERMILION, "dashes": (1, 1.2), "marker": "s", "fill": ORANGE},
    "trend": {"colour": GREY, "dashes": (6.4, 1.6, 1, 1.6), "marker": "P", "fill": "white"},
    "sbc_direct": {"colour": PURPLE, "dashes": (5, 1.5, 1, 1.5), "marker": "D"},
    "sc_diff": {"colour": ORANGE, "dashes": (2, 2), "marker": "v"},
    "combined": {"colour": GREEN, "dashes": (7, 1.5), "marker": "^"},
    "combined_ridge": {"colour": "black", "dashes": (), "marker": "*", "fill": GREY},
    "drift": {"colour": GREY, "dashes": (), "marker": "x"},
    "sdid": {"colour": WINE, "dashes": (5, 1.2, 1, 1.2, 1, 1.2), "marker": "<"},
    "ascm": {"colour": SKY, "dashes": (9, 1.5, 3, 1.5), "marker": ">"},
    "sdid_diff": {"colour": WINE, "dashes": (1, 1, 1, 3.5), "marker": "p"},
    "ascm_diff": {"colour": SKY, "dashes": (3, 1, 3, 3.5), "marker": "d"},
    "mean_change": {"colour": INDIGO, "dashes": (12, 2), "marker": "+"},
    "panel_filter": {"colour": OLIVE, "dashes": (6, 1, 2, 1), "marker": "h"},
    "combined_panel": {"colour": FOREST, "dashes": (10, 1, 1, 1), "marker": "X"},
}
