"""Reading a panel from files as people have them.

A file becomes rows (`formats`, `text`, `sheets`), the rows a plain table (`header`, `headings`,
`table`, `forms`), the table observations of one series (`stacks`, `columns`, `labels`, `layout`,
`frequencies`), and the observations a panel (`numbers`, `assemble`).
"""

from synthcycle.reading.options import READ_OPTIONS
from synthcycle.reading.panel import read_panel, read_treatment

__all__ = ["READ_OPTIONS", "read_panel", "read_treatment"]
