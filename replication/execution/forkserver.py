"""A program that imports the libraries once, and then forks a Jupyter kernel on each request.

Its standard input is a socket. A request is a line of JSON, and the answer is the kernel's process
id. It imports nothing of this package, so each kernel reads the code as it is then.
"""

import contextlib
import gc
import json
import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any

LIBRARIES = (
    *("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib.pyplot", "numba", "joblib"),
    *("pandas.io.formats.style", "pyarrow.parquet", "scipy.optimize", "scipy.special"),
    *("filelock", "tqdm"),
)


def reap(*_: object) -> None:
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def serve() -> dict[str, Any]:
    """It returns only in a new process, with that one's request."""
    signal.signal(signal.SIGCHLD, reap)
    for line in sys.stdin:
        # The threads that it warns of are OpenBLAS's and Arrow's, which are ready for a fork.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            if os.fork() == 0:
                return json.loads(line)
    os._exit(0)  # the build is over, and a kernel that is left ends with its parent


def become_kernel(request: dict[str, Any]) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.setsid()
    os.write(0, b"%d\n" % os.getpid())
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.chdir(request["cwd"])
    for name in request["unset"]:
        os.environ.pop(name, None)
    os.environ.update(request["set"])
    sys.argv[1:] = request["arguments"]
    import_module("numpy.random").seed()  # or every kernel would draw the same numbers
    import_module("ipykernel.kernelapp").launch_new_instance()


if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # this folder, whose modules could hide others
    os.environ["JPY_PARENT_PID"] = str(os.getpid())
    # A kernel does this before anything imports Matplotlib.
    os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # no advice on debugging
    gc.disable()
    for library in LIBRARIES:
        import_module(library)
    gc.freeze()
    gc.enable()
    become_kernel(serve())
