"""Starts each notebook's kernel. On Linux it is forked from `forkserver`, which saves its imports.

Every notebook still has a new process to itself. Windows cannot fork, and macOS's system libraries
do not survive it, so there the kernel starts as it always does in Jupyter.
"""

import atexit
import json
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from typing import Any

from jupyter_client import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

CAN_FORK = sys.platform == "linux"
_LAUNCHER = ["-m", "ipykernel_launcher"]
_READ_LATER = ("REPLICATION_", "PYTEST_")  # any other variable may matter to a library's import


class _Server:
    def __init__(self, python: list[str], environment: dict[str, str]) -> None:
        self.settings = python, _lasting(environment)
        self._passing = list(environment.keys() - self.settings[1].keys())
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self._channel = ours.makefile("rwb", buffering=0)
            command = [*python, str(Path(__file__).with_name("forkserver.py"))]
            self.process = subprocess.Popen(
                command, stdin=theirs.fileno(), env=environment, start_new_session=True
            )
        atexit.register(self.close)

    def fork(self, arguments: list[str], environment: dict[str, str], cwd: Path) -> int:
        request = {"arguments": arguments, "cwd": str(cwd.absolute())}
        line = json.dumps(request | {"unset": self._passing, "set": environment}) + "\n"
        try:
            self._channel.write(line.encode())
            return int(self._channel.readline())
        except BaseException:
            self.close()  # a late answer would be taken for the next request's
            raise

    def close(self) -> None:
        self._channel.close()
        self.process.kill()
        self.process.wait()


def _lasting(environment: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in environment.items() if not name.startswith(_READ_LATER)}


_servers: list[_Server] = []  # at most one


def _server(python: list[str], environment: dict[str, str]) -> _Server:
    wanted = python, _lasting(environment)
    if _servers and (_servers[0].settings != wanted or _servers[0].process.poll() is not None):
        _servers.pop().close()
    if not _servers:
        _servers.append(_Server(python, environment))
    return _servers[0]


class _Forked:
    """As much of `subprocess.Popen` as Jupyter uses. The exit code is not known."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int, server: _Server) -> None:
        self.pid, self._server = pid, server

    def poll(self) -> int | None:
        alive = self._server.process.poll() is None and Path(f"/proc/{self.pid}").exists()
        return None if alive else 0

    wait = poll  # Jupyter calls it only after the end

    def send_signal(self, number: signal.Signals) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


class _Provisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        at = cmd.index("-m") if "-m" in cmd else 0
        if cmd[0] == sys.executable and cmd[at : at + 2] == _LAUNCHER:
            environment, self.cwd = dict(options["env"]), Path(options.get("cwd") or ".")
            server = _server(cmd[:at], environment)
            try:
                self.pid = self.pgid = server.fork(cmd[at + 2 :], environment, self.cwd)
            except (OSError, ValueError):
                pass  # the server has died, and an ordinary kernel will name the cause
            else:
                self.process = _Forked(self.pid, server)  # type: ignore[assignment]
                return self.connection_info
        return await super().launch_kernel(cmd, **options)


class Manager(AsyncKernelManager):
    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        if CAN_FORK:
            self.provisioner = _Provisioner(kernel_spec=self.kernel_spec, parent=self)
        await super().start_kernel(**options)
