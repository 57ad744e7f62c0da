"""Download the pinned packages for this Python and system."""

import subprocess
import sys

from synthcycle.pipeline.running.job import started

with started() as job:
    installer, folder = job.input["installer"], job.output["wheels"]
    done = subprocess.run([sys.executable, installer, "--download", folder], check=False)
    sys.exit(done.returncode)
