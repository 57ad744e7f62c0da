"""docs/contributing.md describes the project as it is."""

import re

from test_imports import LAYERS

from synthcycle.project import PACKAGE, ROOT

PAGE = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")


def paths(text):
    return re.findall(r"`([\w.-]*/[\w./-]*|\w+\.py)`", text)


def test_every_path_exists():
    assert len(paths(PAGE)) > 50
    assert [x for x in paths(PAGE) if not ((ROOT / x).exists() or (PACKAGE / x).exists())] == []


def test_every_folder_of_the_pipeline_is_described():
    parents = PACKAGE / "pipeline", PACKAGE / "pipeline/replication"
    folders = [x.parent for parent in parents for x in parent.glob("*/__init__.py")]
    assert {f"{x.relative_to(PACKAGE).as_posix()}/" for x in folders} - set(paths(PAGE)) == set()


def test_the_layers_are_those_that_are_enforced():
    rows = PAGE.split("| Layer |")[1].split("\n\n")[0].splitlines()[2:]
    listed = [" ".join(paths(row.split("|")[1])) for row in rows]
    assert [re.sub(r"\.py|/(?!\w)", "", x).replace("/", ".") for x in listed] == LAYERS


def test_the_graph_names_only_rules():
    graph = re.search(r"```mermaid\n(.*?)```", PAGE, re.DOTALL)[1]
    graph = re.sub(r"^\s*(flowchart|subgraph|end)\b.*", "", graph, flags=re.MULTILINE)
    named = set(re.findall(r"\w+", graph)) - set(re.findall(r"(\w+)\[", graph))
    source = "".join(x.read_text(encoding="utf-8") for x in ROOT.glob("workflow/rules/**/*.smk"))
    assert named - set(re.findall(r"(?:rule|checkpoint) (\w+):", source)) == set()
