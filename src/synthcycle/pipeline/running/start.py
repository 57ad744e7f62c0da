"""Runs a workflow script that reads only result tables, and spares it a quarter of its start-up.

Pandas loads Arrow wherever it is installed, and the collector searches the libraries again and
again while they load. `job.started` turns the collector back on. After a success the process
ends at once, where Python would free each of the libraries' objects in turn.
"""

import atexit
import gc
import os
import runpy
import sys

if __name__ == "__main__":
    gc.disable()
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
