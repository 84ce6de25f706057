"""The build's machinery, on tiny notebooks."""

import os
import shutil
import subprocess
import sys
import time
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from conftest import ROOT, srlib_command

from srlib.book import BookError
from srlib.book.build import chapters, site


def write_notebook(folder, name, code):
    folder.mkdir(exist_ok=True)
    cells = f'# %% [markdown]\n# # {name}\n\n# %% tags=["parameters"]\nseed = 1\n\n# %%\n{code}\n'
    (folder / f"{name}.py").write_text(cells, encoding="utf-8")


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "note books {x}"
    write_notebook(folder, "00_one", "print('value', seed * 111)")
    write_notebook(folder, "01_two", "print('second', 2 * 3)")
    return folder


def build(source, *arguments):
    return srlib_command(
        "book", "--notebooks", source, "--output", source.parent / "out", *arguments
    )


def test_rebuilds_only_what_changed_and_never_leaves_a_stale_page(source):
    html = source.parent / "out" / "html"
    html.mkdir(parents=True)
    (html / "mine.txt").write_text("keep me")
    assert build(source).stdout.count("running") == 2
    assert "value 111" in (html / "00_one.html").read_text("utf-8")

    write_notebook(source, "01_two", "print('second', 2 * 4)")
    log = build(source).stdout
    assert "running 01_two" in log and "running 00_one" not in log
    assert "second 8" in (html / "01_two.html").read_text("utf-8")

    write_notebook(source, "01_two", "print('second', 2 * 5)")
    assert build(source, "--chapter", "0", "-p", "seed", "3").returncode == 0
    assert "value 333" in (html / "00_one.html").read_text("utf-8")
    assert "was not run" in (html / "01_two.html").read_text("utf-8")
    assert not (html / "notebooks" / "01_two.ipynb").exists()
    assert (html / "mine.txt").read_text() == "keep me"

    good = snapshot(html)
    write_notebook(source, "01_two", "ratio = 1 / 0")
    failed = build(source)
    assert failed.returncode == 1
    assert "01_two failed in cell 3: ZeroDivisionError" in failed.stderr
    assert "ratio = 1 / 0" in failed.stderr
    assert snapshot(html) == good


def test_the_fingerprint_sees_code_data_and_parameters(source, tmp_path, monkeypatch):
    package = shutil.copytree(ROOT / "srlib", tmp_path / "srlib")
    monkeypatch.setattr(chapters, "PACKAGE", package)
    chapter = chapters.read_chapters(source)[0]

    def fingerprint():
        return chapter.fingerprint(
            chapters.shared_fingerprint(source, tmp_path / "out")
        )

    seen = [fingerprint()]
    assert fingerprint() == seen[0]
    chapter.overrides["path"] = str(tmp_path / "mine.csv")
    seen.append(fingerprint())
    for path in [
        package / "gamma.py",
        package / "papers" / "cho_kim_pairs.csv",
        source / "data.csv",
        tmp_path / "mine.csv",
    ]:
        path.write_text("changed")
        seen.append(fingerprint())
    assert len(set(seen)) == len(seen)


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_an_interrupted_build_leaves_no_kernel(source, how):
    marker = source.parent / "kernel.pid"
    write_notebook(
        source,
        "01_two",
        "import os, pathlib, time\npathlib.Path('../kernel.pid').write_text(str(os.getpid()))\ntime.sleep(600)",
    )
    command = [
        sys.executable,
        "-m",
        "srlib",
        "book",
        "--notebooks",
        source,
        "--output",
        source.parent / "out",
    ]
    with subprocess.Popen(command) as process:
        while not (marker.exists() and marker.read_text()):
            assert process.poll() is None
            time.sleep(0.1)
        family = psutil.Process(process.pid).children(recursive=True)
        assert int(marker.read_text()) in [child.pid for child in family]
        getattr(process, how)()
    _, alive = psutil.wait_procs(family, timeout=10)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    write_notebook(source, "01_two", "1")
    assert build(source).returncode == 0


def test_serving(source):
    command = [
        sys.executable,
        ROOT / "build_book.py",
        "--notebooks",
        source,
        "--serve",
        "0",
    ]
    with subprocess.Popen(
        command, cwd=source.parent, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            address = next(
                line for line in process.stdout if "Serving" in line
            ).split()[2]
            page = build_opener(ProxyHandler({})).open(address + "00_one.html").read()
        finally:
            process.terminate()
    assert address.startswith("http://127.0.0.1:") and b"value 111" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-p", "sed=1"], "no parameter 'sed'"),
        (["-p", "seed", "many"], "needs a value like 1"),
        (["-p", "seed"], "a name and a value"),
        (["--chapter", "three"], "must pick out one of: 00_one, 01_two"),
        (["--workers", "0"], "workers must be"),
    ],
)
def test_bad_options(source, arguments, message):
    result = build(source, *arguments)
    assert result.returncode == 1 and message in result.stderr
    assert "Traceback" not in result.stderr and "running" not in result.stdout


def test_a_foreign_file_is_never_overwritten(tmp_path):
    for name in "built", "html":
        (tmp_path / name).mkdir()
        (tmp_path / name / "api.html").write_text(name)
    with pytest.raises(BookError, match="not written by this build"):
        site.publish(tmp_path / "built", tmp_path / "html")
    assert (tmp_path / "html" / "api.html").read_text() == "html"


def test_a_wrong_estimator_fails_the_build(tmp_path):
    for name in "srlib", "notebooks", "docs":
        shutil.copytree(ROOT / name, tmp_path / name)
    path = tmp_path / "srlib" / "binomial.py"
    right = path.read_text("utf-8")
    path.write_text(
        right.replace("=survived / pairs", "=survived / (pairs + 1)"), "utf-8"
    )
    assert path.read_text("utf-8") != right
    result = srlib_command(
        "book",
        "--chapter",
        "basu",
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
    )
    assert result.returncode == 1
    assert (
        "LedgerError" in result.stderr
        and "Table 2, binomial, estimate" in result.stderr
    )
    assert not (tmp_path / "_build" / "html").exists()


def test_copying_out_overwrites_nothing(tmp_path):
    assert srlib_command("notebooks", tmp_path).returncode == 0
    copied = [c.notebook.cells[0].source for c in chapters.read_chapters(tmp_path)]
    assert copied == [c.notebook.cells[0].source for c in chapters.read_chapters()]
    (tmp_path / "01_basu_1980.py").write_text("edited")
    assert "exists already" in srlib_command("notebooks", tmp_path).stderr
    assert (tmp_path / "01_basu_1980.py").read_text() == "edited"
