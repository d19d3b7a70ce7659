"""A compile cache that is unusable or damaged costs time, and never runs old code or fails."""

import pickle
from pathlib import Path

import pytest

from replication.engine.compiler import inlined
from replication.engine.elementary import square


def fresh():
    """`square`, as a new process would meet it."""
    function = inlined(square.py_func)
    assert function(3.0) == 9
    return function


def test_without_its_own_folder_nothing_is_cached(tmp_path, monkeypatch):
    """Numba would fall back on `__pycache__`, where an edit to an imported file goes unseen."""
    (tmp_path / "file").touch()
    monkeypatch.setenv("REPLICATION_CACHE", str(tmp_path / "file" / "cache"))
    fresh()
    assert not fresh().stats.cache_hits


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_damaged_file_is_replaced(tmp_path, monkeypatch, pattern, kept):
    monkeypatch.setenv("REPLICATION_CACHE", str(tmp_path))
    (file,) = Path(fresh().stats.cache_path).glob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert not fresh().stats.cache_hits
    assert fresh().stats.cache_hits


def test_a_function_that_only_compiled_code_calls_gets_no_entry_for_python():
    half = inlined(lambda x: x / 2)
    assert inlined(lambda x: half(x) + 1)(3.0) == 2.5
    assert not half.signatures
    assert half(3.0) == 1.5


def test_cached_code_runs_without_importing_the_compiler(python, tmp_path):
    code = "from replication.engine.random import *; import sys; uniforms(generator(1), 3); "
    code += "print('numba.np.linalg' in sys.modules)"
    runs = (python("-c", code, cwd=tmp_path, REPLICATION_CACHE=str(tmp_path)) for _ in range(2))
    assert [run.communicate()[0].strip() for run in runs] == ["True", "False"]


def test_a_users_compiled_function_works_in_another_process(python, tmp_path):
    half = inlined(lambda x: x / 2)
    (tmp_path / "sent").write_bytes(pickle.dumps(inlined(lambda x: half(x) + 1)))
    code = "import pickle; print(pickle.load(open('sent', 'rb'))(3.0))"
    assert python("-c", code, cwd=tmp_path).communicate()[0].strip() == "2.5"
