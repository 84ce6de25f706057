"""Run in a kernel as it starts, to log each top-level module that it looks for.

A module that is not found counts too, since installing it could change a result.
"""

import os
import sys
from pathlib import Path
from typing import Any


class _Log:
    """An import finder that finds nothing."""

    def __init__(self, path: Path) -> None:
        self._path = path
        path.write_text("\n".join([*sys.modules, ""]), encoding="utf-8")

    def find_spec(self, name: str, *_: Any, **__: Any) -> None:
        if "." not in name:
            with self._path.open("a", encoding="utf-8") as log:
                print(name, file=log)


if __name__ == "<run_path>":
    log = _Log(Path(os.environ["IPYTHONDIR"], "imports.txt"))
    sys.meta_path.insert(0, log)
