"""From paper.tex to paper.pdf, with whichever TeX is installed."""

import os
import re
import shutil
import socket
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from synthcycle.common.files import read_json, write_bytes, write_json
from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.documents import sources, tex_packages
from synthcycle.sources.local import offline

INSTALL = (
    f"Install latexmk with TeX Live (Debian, Ubuntu: {tex_packages.DEBIAN}), MacTeX or tectonic"
)
#: An attempt leaves one of these two files in its folder.
_PDF, _OBSTACLE = "paper.pdf", "obstacle.json"
_PROGRAMS = {"latexmk": ("latexmk", "pdflatex"), "tectonic": ("tectonic",)}
#: How tectonic says that it has no bundle of TeX files, or not those that it starts from.
_NO_BUNDLE = re.compile(r"bundle isn't cached|tectonic-format-\w+\.tex")
_UNDEFINED = re.compile(r"(?:Reference|Citation) `[^']*' on page \d+ undefined")


class IncompleteTexError(SynthcycleError):
    """The fault lies with the TeX that is installed, and not with the paper."""

    def __init__(self, message: str, files: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.files = list(files)


def find_engine(wanted: str) -> str | None:
    """An engine that was asked for by name is returned even if absent, and then fails."""
    if wanted != "auto":
        return None if wanted == "none" else wanted
    return next((name for name, needs in _PROGRAMS.items() if all(map(shutil.which, needs))), None)


def attempt(
    engine: str | None, tex: Path, template: str | None, folder: Path, required: bool
) -> None:
    """Typeset, and copy the PDF to `folder`. An incomplete TeX leaves the reason there instead."""
    pdf = tex.with_suffix(".pdf")
    pdf.unlink(missing_ok=True)  # an earlier run's, with other numbers
    try:
        run(engine, tex, template)
    except IncompleteTexError as error:
        if required:
            raise
        write_json(folder / _OBSTACLE, {"text": str(error), "files": error.files})
    else:
        write_bytes(folder / _PDF, pdf.read_bytes())


def obstacle(folder: Path) -> str | None:
    """Why the attempt in `folder` made no PDF, and the cure."""
    return str(read_json(folder / _OBSTACLE)["text"]) if (folder / _OBSTACLE).exists() else None


def deliver(folder: Path, pdf: Path) -> None:
    if reason := obstacle(folder):
        raise SynthcycleError(f"No PDF was made. {reason}")
    write_bytes(pdf, (folder / _PDF).read_bytes())


def forget_stale(folder: Path, pdf: Path) -> None:
    """If there is no PDF, have the attempt made again, unless TeX lacks the same files still."""
    if pdf.exists() or not folder.exists():
        return
    files = read_json(folder / _OBSTACLE)["files"] if obstacle(folder) else []
    if not files or tex_packages.absent(files, folder.parent) != files:
        shutil.rmtree(folder)


def run(engine: str | None, tex: Path, template: str | None) -> None:
    """Typeset in an empty folder, so that nothing left by a killed run is read."""
    if engine is None or not shutil.which(engine):
        raise SynthcycleError(f"No PDF can be made: {engine or 'TeX'} is not there. {INSTALL}.")
    scratch = tex.parent / "aux"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    for name, path in sources.support_files(template).items():
        copy = tex.parent / name
        if not copy.exists() or copy.read_bytes() != path.read_bytes():
            write_bytes(copy, path.read_bytes())
    beside = os.path.relpath(sources.paper_template(template).parent, tex.parent)
    for _ in range(3):  # latexmk can miss a change made within the same second
        succeeded, log = _call(engine, tex, scratch, beside if template else None)
        if not succeeded or "Rerun to get" not in log:
            break
    pdf = scratch / tex.with_suffix(".pdf").name
    write_bytes(tex.with_suffix(".log"), log.encode())
    if not succeeded:
        _check_installation(engine, tex, scratch, log)
    if succeeded and (undefined := _UNDEFINED.search(log)):
        raise SynthcycleError(f"{tex}: {undefined.group()}. Correct the template.")
    if not (succeeded and pdf.exists()):
        problems = re.findall(r"^(?:! |l\.\d+ ).*", log, re.MULTILINE) or log.splitlines()[-5:]
        raise SynthcycleError(
            f"{engine} could not typeset {tex}: {' '.join(problems[:4])} (more in "
            f"{tex.with_suffix('.log')}). To go without a PDF, set paper.engine to none."
        )
    write_bytes(tex.with_suffix(".pdf"), pdf.read_bytes())
    shutil.rmtree(scratch)


def _check_installation(engine: str, tex: Path, scratch: Path, log: str) -> None:
    """After a failure, raise if the TeX that is installed is to blame."""
    bibtex = "".join(path.read_text(errors="replace") for path in scratch.glob("*.blg"))
    files = tex_packages.lacking(log + bibtex, tex)
    if engine == "tectonic" and (files or _NO_BUNDLE.search(log)):
        raise IncompleteTexError(_fetching_cure(files[0] if files else "its TeX files"))
    if files:
        raise IncompleteTexError(tex_packages.cure(files), files)
    if not any(scratch.glob("*.log")):
        said = " ".join(log.strip().splitlines()[-3:])
        raise IncompleteTexError(f"{engine} did not get as far as the paper ({said}). {INSTALL}.")
    cites = any(rb"\bibdata" in path.read_bytes() for path in scratch.glob("*.aux"))
    if engine == "latexmk" and cites and not shutil.which("bibtex"):
        raise IncompleteTexError("This TeX lacks bibtex. Run `tlmgr install bibtex`.")


def _fetching_cure(lacking: str) -> str:
    if offline():
        return (
            f"tectonic's cache lacks {lacking}, and SYNTHCYCLE_OFFLINE forbids the download. Run "
            "once with a network and without that variable, or install latexmk with TeX Live."
        )
    return f"tectonic could not fetch {lacking}. Check the network and HTTPS_PROXY, then run again."


@contextmanager
def _cut_off() -> Iterator[dict[str, str]]:
    """Variables that name as the proxy a port of our own, which refuses every connection.

    Despite `--only-cached`, tectonic asks for its bundle's index when its cache is empty or a week
    old. If that request fails, it goes on with what it has.
    """
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{closed.getsockname()[1]}"
        names = dict.fromkeys(["http_proxy", "https_proxy", "all_proxy"], proxy) | {"no_proxy": ""}
        yield names | {name.upper(): value for name, value in names.items()}


def _call(engine: str, tex: Path, scratch: Path, inputs: str | None) -> tuple[bool, str]:
    """Whether the engine succeeded, and its log. It also looks for files in the folder `inputs`."""
    if engine == "latexmk":
        options = ["-pdf", "-g", "-norc", "-interaction=nonstopmode", "-halt-on-error"]
    else:
        options = ["--keep-logs", "--only-cached"] if offline() else ["--keep-logs"]
        if inputs:
            options += ["-Z", f"search-path={inputs}"]
    settings = {"SOURCE_DATE_EPOCH": "0", "max_print_line": "1000"}  # no date; unwrapped log lines
    if inputs:
        settings["TEXINPUTS"] = os.pathsep.join([".", inputs, os.environ.get("TEXINPUTS", "")])
    with ExitStack() as stack:
        if engine == "tectonic" and offline():
            settings |= stack.enter_context(_cut_off())
        done = subprocess.run(
            [engine, *options, f"--outdir={scratch.name}", tex.name],
            cwd=tex.parent,
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    log = scratch / tex.with_suffix(".log").name
    text = log.read_bytes() if log.exists() else done.stderr
    return done.returncode == 0, text.decode(errors="replace")
