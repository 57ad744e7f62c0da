# Which copy of synthcycle runs, and how its errors are shown. This comes before the config is read.
import atexit
import gc
import os
import sys
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError

# The collector would search the libraries again and again, for a third of a short run's time.
gc.freeze()
gc.set_threshold(50_000)
atexit.register(gc.freeze)

# A checkout runs its own source, whichever copy of synthcycle the environment holds.
SOURCE = Path(workflow.basedir, "src")
if SOURCE.is_dir():
    sys.path.insert(0, str(SOURCE))
    os.environ.update(
        PYTHONPATH=os.pathsep.join(filter(None, [str(SOURCE), os.getenv("PYTHONPATH")]))
    )

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.running import config as configuration
from synthcycle.pipeline.running import reporter
from synthcycle.pipeline.running.snakemake_internals import Internals

SNAKEMAKE = Internals(workflow)
SNAKEMAKE.allow_a_space_in_the_interpreter()
reporter.attach(workflow)


@contextmanager
def explained():
    """Ends the run on the error's message, with no traceback."""
    try:
        yield
    except SynthcycleError as error:
        raise WorkflowError(str(error)) from None


# Snakemake's own message would not name the line.
with explained():
    configuration.read()
