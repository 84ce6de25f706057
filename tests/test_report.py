import os
import re
from html import unescape

import numpy as np
import pytest
from conftest import srlib_command
from scipy import stats

import srlib
from srlib.book.analysis import analyse, exponential_p_value


def test_users_text_stays_text_in_any_locale(tmp_path):
    name, label = "a {b} $x$ `c` & 'é'.csv", '<script>1</script>|*\\"); boom("'
    quoted = '"' + label.replace('"', '""') + '"'
    content = f"{quoted},stress\n1,3.5\n2+,\n3,\n4+,\n"
    (tmp_path / name).write_text(content)
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = srlib_command(
        "report",
        name,
        "--strength",
        label,
        "--title",
        "<b>T</b>",
        "-o",
        "r.html",
        cwd=tmp_path,
        env=locale,
    )
    assert result.returncode == 0, result.stderr
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "<script" not in page and "<b>" not in page
    assert label in unescape(page) and name in unescape(page)
    assert "estimated at 0.375" in page
    assert {link[:15] for link in re.findall(r'(?:src|href)="([^"]*)', page)} == {
        "data:image/png;"
    }
    assert (tmp_path / name).read_text() == content


def test_paired_report(tmp_path):
    (tmp_path / "t.csv").write_text("strength,stress\n2,1\n20,10\n200,100\n3,4\n")
    assert srlib_command("report", "t.csv", "--paired", cwd=tmp_path).returncode == 0
    page = (tmp_path / "t-report.html").read_text("utf-8")
    assert "Paired binomial" in page and "estimated at 0.750" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["t.csv", "-o", "./t.csv"], "is the input file"),
        (["t.csv", "-o", "other.csv"], "is not a report"),
        (["t.csv", "-o", "no/r.html"], "folder that exists"),
        (["t.csv", "--confidence-level", "95"], "write 0.95"),
        (["t.csv"], "row 3, column 'stress'"),
        (["gone.csv"], "no file"),
        (["t.csv", "--group", "stress"], "needs both --group and --value"),
        (["."], "not a file"),
    ],
)
def test_refusals(tmp_path, arguments, message):
    for name in "t.csv", "other.csv":
        (tmp_path / name).write_text("strength,stress\n1,2\n3,n/a\n")
    result = srlib_command("report", *arguments, cwd=tmp_path)
    assert result.returncode == 1 and message in result.stderr
    assert "Traceback" not in result.stderr and len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("censor", [False, True])
def test_the_fit_check_has_uniform_p_values(rng, censor):
    x, limit = rng.exponential(1, (2, 400, 40)) * [[[1]], [[2 if censor else 1e9]]]
    p_values = [
        exponential_p_value(*row)
        for row in zip(np.minimum(x, limit), x > limit, strict=True)
    ]
    assert stats.kstest(p_values, "uniform").pvalue > 0.001


def test_only_wrong_models_are_flagged():
    u = (np.arange(60) + 0.5) / 60
    for samples, flags in [
        ({"strength": -3 * np.log(u), "stress": -np.log(u)}, [False, False, True]),
        ({"strength": u ** (1 / 3), "stress": u}, [False, True, False]),
    ]:
        assert [result.flagged for result in analyse(samples).results] == flags


def test_censored_pairs_are_bounded():
    # A win, a loss, a win by a censored strength, and two undecided pairs.
    samples = dict(
        strength=[5, 1, 3, 2, 9],
        strength_censored=[0, 0, 1, 1, 0],
        stress=[1, 1, 3, 4, 2],
        stress_censored=[0, 0, 0, 0, 1],
    )
    best = analyse(samples, paired=True).results[0]
    assert best.bounds == (2 / 5, 4 / 5)
    expected = (
        stats.binomtest(2, 5).proportion_ci().low,
        stats.binomtest(4, 5).proportion_ci().high,
    )
    assert best.interval == pytest.approx(expected)


def test_the_shock_model_passes_on_its_own_data(rng):
    flagged = 0
    for _ in range(60):
        x, y = srlib.sample_marshall_olkin((1, 2, 0.5), 50, rng=rng)
        flagged += analyse({"strength": x, "stress": y}, paired=True).results[1].flagged
    assert flagged < 12
