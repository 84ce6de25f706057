"""``launch.py MODULE ARGUMENTS``: ``python -m``, tuned for the build's own processes.

These settings would be wrong to force on a caller, so nothing imports this file.
"""

import atexit
import gc
import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    # nbformat's validator would spend two seconds on this grammar, and never use it.
    # A reader's cell might, so kernels keep it.
    if Path(sys.argv[1]).name not in ("ipykernel_launcher", "kernel_server.py"):
        sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    # Imports, figures and pages make millions of objects, and few of them are garbage.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Nor need Python search them all as it exits.
    del sys.argv[0]
    if sys.argv[0].endswith(".py"):
        runpy.run_path(sys.argv[0], run_name="__main__")
    else:
        sys.path.insert(0, str(Path.cwd()))
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
