"""Run notebooks through papermill, one after another, each in a fresh kernel.

Each line of standard input names a folder, whose in.ipynb is run to out.ipynb. A file
named "done" then says so. Any failure ends this process. With --fork, the kernels come
from ``kernel_server``.

The parent holds the standard input open. If that closes, for any reason up to the
parent being killed, the kernel is killed too, so none is ever left running.
"""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import papermill
import psutil
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

_HERE = Path(__file__).parent
_PYTHON = [sys.executable, "-P", str(_HERE / "launch.py")]


def _listen(names: SimpleQueue[str]) -> None:
    # Unbuffered, since Python cannot exit while a thread holds a buffer's lock.
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            names.put(line.decode().strip())
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            child.kill()
    os._exit(1)


def _install_kernel(folder: Path) -> None:
    """A kernel of our own, as the user's "python3" may be another environment's."""
    log = str(_HERE / "import_log.py")
    command = [*_PYTHON, "ipykernel_launcher", "-f", "{connection_file}"]
    command.append(
        f"--InteractiveShellApp.exec_lines=__import__('runpy').run_path({log!r});"
    )
    spec = {"argv": command, "display_name": "Python 3", "language": "python"}
    kernel = folder / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = os.environ["IPYTHONDIR"] = str(folder)


class _Kernel(psutil.Process):
    """As much of ``subprocess.Popen`` as Jupyter asks of a kernel's process."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        return None if self.is_running() else 0


def _forking_manager() -> type[AsyncKernelManager]:
    """Start ``kernel_server``, and return a kind of manager that gets kernels there."""
    command, pipe = [*_PYTHON, str(_HERE / "kernel_server.py")], subprocess.PIPE
    server = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True)

    class Provisioner(LocalProvisioner):
        async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
            assert server.stdout
            request = {
                "arguments": cmd[cmd.index("ipykernel_launcher") + 1 :],
                "cwd": str(options.get("cwd") or Path.cwd()),
                "env": options["env"],
            }
            print(json.dumps(request), file=server.stdin, flush=True)
            if not (reply := server.stdout.readline()):
                raise RuntimeError("the kernel's libraries could not be loaded")
            self.pid = self.pgid = int(reply)
            self.process = _Kernel(self.pid)
            return self.connection_info

    class Manager(AsyncKernelManager):
        def __init__(self, **settings: Any) -> None:
            super().__init__(**settings)
            self.provisioner = Provisioner(kernel_spec=self.kernel_spec, parent=self)

    return Manager


def _run(folder: Path, **options: Any) -> None:
    os.chdir(folder)  # papermill would take any braces in a longer path for a template.
    _install_kernel(folder)
    job = json.loads((folder / "job.json").read_text(encoding="utf-8"))
    note = (
        folder / "cell.txt"
    )  # The cell that is about to run, in case the kernel dies.
    run = partial(
        papermill.execute_notebook,
        "in.ipynb",
        "out.ipynb",
        parameters=job["parameters"],
        cwd=job["cwd"],
        kernel_name="python3",
        language="python",
        progress_bar=False,
        request_save_on_cell_execute=False,
        on_cell_execute=lambda cell, cell_index: note.write_text(cell.id, "utf-8"),
        **options,
    )
    try:
        run()
    except RuntimeError:
        if note.exists():
            raise
        # No cell has run. Jupyter picks a kernel's ports before the kernel binds them,
        # so one that starts beside it can take them first.
        run()
    (folder / "done").touch()


def main() -> None:
    root, names = Path.cwd(), SimpleQueue[str]()
    threading.Thread(target=_listen, args=[names], daemon=True).start()
    options = (
        {"kernel_manager_class": _forking_manager()} if "--fork" in sys.argv else {}
    )
    while True:
        _run(root / names.get(), **options)


if __name__ == "__main__":
    main()
