"""Runs a workflow script that reads only result tables, and spares it a quarter of its start-up.

Pandas loads Arrow wherever it is installed, and the collector searches the libraries again and
again while they load. `job.started` turns the collector back on.
"""

import gc
import runpy
import sys

if __name__ == "__main__":
    gc.disable()
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
