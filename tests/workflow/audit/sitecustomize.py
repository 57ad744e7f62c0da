"""On the PYTHONPATH of the shared run: each job leaves a record of the files that it read."""

import atexit
import json
import os
import sys
from pathlib import Path

WORDS = sys.orig_argv
opened = set()


def note(event, arguments):
    if event == "open" and not isinstance(arguments[0], int):
        path, _, flags = arguments
        if not flags & (os.O_WRONLY | os.O_RDWR):
            opened.add(os.fsdecode(path))


def save():
    modules = [x.__file__ for name, x in sys.modules.items() if name.startswith("synthcycle.")]
    record = {key: json.loads(WORDS[WORDS.index(f"--{key}") + 1]) for key in ("input", "output")}
    record["script"] = Path(WORDS[WORDS.index("--input") - 1]).name
    for key, paths in ("opened", opened), ("modules", modules):
        record[key] = [os.path.relpath(path) for path in list(paths) if Path(path).is_file()]
    Path(os.environ["JOB_RECORDS"], f"{os.getpid()}.json").write_text(json.dumps(record))


if "--input" in WORDS and "JOB_RECORDS" in os.environ:
    sys.addaudithook(note)
    atexit.register(save)
