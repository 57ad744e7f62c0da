"""A diagram of the procedure."""

from matplotlib.figure import Figure

from synthcycle.plots import style

_BOXES = {  # x, y, text, and whether the quantity is stationary
    "treated": (0.085, 0.72, "Treated unit,\nuntil treatment", False),
    "donors": (0.085, 0.16, "Donors,\nbefore and after", False),
    "trend": (0.365, 0.85, "Its trend", False),
    "cycle": (0.365, 0.58, "Its cycle", True),
    "cycles": (0.365, 0.16, "Their cycles", True),
    "weights": (0.50, 0.38, "Weights", True),
    "forecast": (0.68, 0.85, "Trend after\ntreatment", False),
    "synthetic": (0.68, 0.16, "Synthetic cycle\nafter treatment", True),
    "result": (0.91, 0.52, "Counterfactual", False),
}
_ARROWS = [
    ("treated", "trend"),
    ("treated", "cycle"),
    ("donors", "cycles"),
    ("trend", "forecast"),
    ("cycle", "weights"),
    ("cycles", "weights"),
    ("weights", "synthetic"),
    ("cycles", "synthetic"),
    ("forecast", "result"),
    ("synthetic", "result"),
]
_STEPS = [
    (0.255, 0.715, "1  Filter"),
    (0.245, 0.21, "1  Filter"),
    (0.515, 0.9, "2  Forecast"),
    (0.385, 0.37, "3  Match"),
    (0.775, 0.52, "4  Add"),
]


def draw() -> Figure:
    figure = Figure(figsize=(style.WIDTH, 2.1))
    figure.set_layout_engine("none")
    ax = figure.add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    boxes = {}
    for name, (x, y, text, stationary) in _BOXES.items():
        shape = "round,pad=0.55,rounding_size=1" if stationary else "square,pad=0.55"
        look = {"boxstyle": shape, "fc": "#DCEBF5" if stationary else "white", "lw": 0.8}
        boxes[name] = ax.text(x, y, text, ha="center", va="center", bbox=look, size=9)
    figure.draw_without_rendering()  # arrows stop at boxes, whose size is known only now
    for start, end in _ARROWS:
        ends = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        arrow = {"arrowstyle": "-|>", "color": "black", "lw": 0.7} | ends
        ax.annotate("", _BOXES[end][:2], _BOXES[start][:2], arrowprops=arrow)
    for x, y, text in _STEPS:
        ax.text(x, y, text, ha="center", va="center", style="italic", size=8.5)
    return figure
