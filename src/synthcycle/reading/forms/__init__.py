"""The forms in which agencies publish tables. Each module undoes one, and leaves other tables be.

To read another form, write a function from `Table` to `Table` and add it to `_FORMS`.
"""

from dataclasses import replace

from synthcycle.reading.forms.carried_years import carry_labels, carry_years
from synthcycle.reading.forms.compound_key import split_key
from synthcycle.reading.forms.named_periods import split_headings
from synthcycle.reading.forms.several_tables import refuse_tables_below, refuse_tables_beside
from synthcycle.reading.header import find_header
from synthcycle.reading.rows import Rows
from synthcycle.reading.table import Table, from_rows


def _name_labels(table: Table) -> Table:
    """Name the first columns of text that have no heading, so that an option can."""
    header = list(table.header)
    for at, name in enumerate(header[:10]):
        if not name and table.holds_text(at):
            header[at] = f"column {at + 1}"
    return replace(table, header=header)


_FORMS = (split_key, refuse_tables_beside, carry_years, carry_labels, split_headings, _name_labels)


def plain_table(source: Rows | Table) -> Table:
    """The table with one row of headers, one column for each label, and data in every row."""
    if isinstance(source, Rows):
        header = find_header(source)
        refuse_tables_below(source, header)
        source = from_rows(source, header)
    for form in _FORMS:
        source = form(source)
    return source
