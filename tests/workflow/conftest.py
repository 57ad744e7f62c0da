import shutil
from pathlib import Path

import pytest
from checkout import Checkout
from filelock import FileLock
from own_study import OWN_STUDY, write_own_data

AUDIT = Path(__file__).parent / "audit"


@pytest.fixture(scope="session")
def fresh():
    """Makes a small project with a user's own study, in a folder with spaces and accents."""

    def make(parent):
        checkout = Checkout.fresh(parent / "réplication d'été (1)")
        write_own_data(checkout / "mes données.csv")
        checkout.configure(
            {"studies": {"own": OWN_STUDY}, "only": ["germany", "germany_pwt", "own"]}
        )
        checkout.configure({"paper": {"engine": "auto"}})
        return checkout

    return make


@pytest.fixture(scope="session")
def built(fresh, tmp_path_factory, worker_id):
    """One finished run on two cores, which all workers share. Change only a `copy` of it."""
    base = tmp_path_factory.getbasetemp()
    parent = (base if worker_id == "master" else base.parent) / "built"
    with FileLock(f"{parent}.lock"):
        if not (parent / "output").exists():
            shutil.rmtree(parent, ignore_errors=True)
            checkout = fresh(parent)
            (parent / "records").mkdir()
            checkout.env |= {"PYTHONPATH": str(AUDIT), "JOB_RECORDS": str(parent / "records")}
            (parent / "output").write_text(checkout.run(), encoding="utf-8")
    checkout = Checkout(next(parent.glob("*/Snakefile")).parent)
    checkout.records = parent / "records"
    checkout.output = (parent / "output").read_text(encoding="utf-8")
    return checkout


@pytest.fixture
def copy(built, tmp_path):
    return built.copy(tmp_path / "moved")
