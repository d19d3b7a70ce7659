"""A forked kernel is as new as one that Jupyter starts."""

import json

import pytest

from replication.execution import NotebookError, build, kernels

PROBE = """
import json, os, numpy as np
seen = {"marked": hasattr(np, "mark"), "draw": np.random.random(), "folder": os.getcwd()}
seen |= {name: os.environ.get(name) for name in ("REPLICATION_PROBE", "OTHER_PROBE")}
json.dump(seen | {"parent": os.getppid()}, open("seen.json", "w"))
np.mark = True
"""
forking = pytest.mark.skipif(not kernels.CAN_FORK, reason="only Linux forks its kernels")


def probe(root, **environment):
    notebook = root / "notebooks/demo/01-demo.ipynb"
    build.execute(notebook, {}, root, root, environment)
    return json.loads(notebook.with_name("seen.json").read_text())


@pytest.mark.parametrize("fork", [pytest.param(True, marks=forking), False])
def test_nothing_passes_from_one_notebook_to_the_next(new_project, monkeypatch, fork):
    monkeypatch.setattr(kernels, "CAN_FORK", fork)
    first = probe(new_project(PROBE), REPLICATION_PROBE="1")
    second = probe(root := new_project(PROBE, name="other"))
    assert (first["REPLICATION_PROBE"], second["REPLICATION_PROBE"]) == ("1", None)
    assert not second["marked"]
    assert second["draw"] != first["draw"]
    assert second["folder"] == str(root / "notebooks/demo")
    assert first["parent"] == second["parent"]
    assert (second["parent"] in [server.process.pid for server in kernels._servers]) == fork


@forking
def test_the_server_is_replaced_when_it_dies_or_a_library_could_read_another_setting(new_project):
    with pytest.raises(NotebookError, match="died"):
        probe(new_project("import os, time; os.kill(os.getppid(), 9); time.sleep(60)"))
    first = probe(new_project(PROBE))
    second = probe(new_project(PROBE), OTHER_PROBE="1")
    assert second["OTHER_PROBE"] == "1"
    assert first["parent"] != second["parent"]
