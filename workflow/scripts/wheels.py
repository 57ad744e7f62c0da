"""Download the pinned packages for this Python and system."""

import subprocess
import sys

from synthcycle.pipeline.running.job import started

with started() as job:
    command = [sys.executable, job.input["installer"], "--download", job.output["wheels"]]
    sys.exit(subprocess.run(command, check=False).returncode)
