"""Load the libraries that every notebook needs, then fork a kernel for each request.

Loading them takes as long as running a short notebook. No cell runs in this process,
so each kernel starts clean. ``runner`` sends the requests, a line of JSON each, and
gets back the kernel's process id.
"""

import json
import os
import runpy
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

_KERNEL = "ipykernel.kernelapp", "ipykernel.debugger", "IPython.core.completerlib"
_LIBRARIES = "scipy.stats", "matplotlib.figure", "matplotlib.backends.backend_agg"


def _load() -> None:
    # Both are read on import. A kernel sets the second, and exits when its parent does.
    os.environ["JPY_PARENT_PID"] = str(os.getpid())
    if not os.environ.get("MPLBACKEND"):
        os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    for name in _KERNEL:
        import_module(name)
    os.environ["IPYTHONDIR"] = str(Path.cwd())
    log = runpy.run_path(str(Path(__file__).with_name("import_log.py")))["log"]
    for name in _LIBRARIES:
        import_module(name)
    sys.meta_path.remove(log)  # Each kernel keeps its own.


def _serve() -> Any:
    """Return only in a new process, with the request that it is to fulfil."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # So the system reaps the kernels.
    with os.fdopen(os.dup(1), "w") as replies:
        os.dup2(2, 1)  # Anything else that is printed goes to the log.
        _load()
        for line in sys.stdin:
            if not (pid := os.fork()):
                return json.loads(line)
            print(pid, file=replies, flush=True)
    sys.exit()


def main() -> None:
    request = _serve()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.setsid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.chdir(request["cwd"])
    os.environ.update(request["env"])
    import_module("numpy.random").seed()  # Or every kernel would draw the same numbers.
    sys.path.insert(0, str(Path.cwd()))
    sys.argv[1:] = request["arguments"]
    runpy.run_module("ipykernel_launcher", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
