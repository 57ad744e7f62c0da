"""Tables for booktabs."""

from synthcycle.common import text
from synthcycle.display.rows import Rows


def tabular(rows: Rows, *, total: bool = False) -> text.Text:
    """The first row is the header. With `total`, a rule sets off the last."""
    header, *body = (" & ".join(map(text.latex_escape, row)) + r" \\" for row in rows)
    if total:
        body.insert(-1, r"\midrule")
    begin = rf"\begin{{tabular}}{{l{'r' * (len(rows[0]) - 1)}}}"
    lines = [begin, r"\toprule", header, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""]
    return text.Text("\n".join(lines))
