"""Many entries: on any executor, within limits, and again after an interruption."""

import json
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice
from multiprocessing import get_context

import pytest

from sage_riordan import check_entries
from sage_riordan.command_line import main

from made_entries import internal


def power(i):
    formulas = [f"G.f.: 1/(1-{i}*x).", f"a(n) = {i}*n + 1."]
    return internal(f"a(n) = {i}^n.", [i**n for n in range(6)], formulas, number=f"A{999000 + i}")


def verdicts(reports):
    return [
        (report["id"], report.get("error") or [line["verdict"] for line in report["lines"]])
        for report in reports
    ]


EXPECTED = [(f"A{999000 + i}", ["proved", "refuted"]) for i in range(2, 6)]


@pytest.fixture
def folder(tmp_path):
    (below := tmp_path / "seq" / "A999").mkdir(parents=True)
    for i in (2, 3):
        (below / f"A99900{i}.seq").write_text(power(i))
    (below / "more.seq").write_text(power(4) + power(5))
    (below / "b999002.txt").write_text("0 1\n")
    return tmp_path


def test_a_folder(folder):
    assert verdicts(check_entries(folder)) == EXPECTED


@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(1), lambda: ProcessPoolExecutor(2, get_context("fork"))]
)
def test_an_executor(folder, pool):
    with pool() as executor:
        assert verdicts(check_entries(folder, executor=executor)) == EXPECTED


def test_a_dask_cluster(folder, capsys):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert main(["check", str(folder), "--json", "--scheduler", cluster.scheduler_address]) == 1
    assert verdicts(map(json.loads, capsys.readouterr().out.splitlines())) == EXPECTED


def harmful_library(number):
    """A library in which the lookup of an entry does the harm that its number stands for."""
    if number == "A666001":
        os.kill(os.getpid(), signal.SIGKILL)
    if number == "A666002":
        signal.pause()
    return bytearray(2**32)


@pytest.mark.parametrize(
    ("number", "cause"),
    [("A666001", "died"), ("A666002", "more than 3 seconds"), ("A666004", "memory")],
)
def test_an_entry_costs_its_own_line_only(number, cause):
    entries = [internal(f"Partial sums of {number}."), "%N A999001 Cut short.", power(2)]
    harmed, malformed, sound = verdicts(
        check_entries(entries, harmful_library, seconds=3, memory=2**29)
    )
    assert cause in harmed[1]
    assert "malformed" in malformed[1]
    assert sound == EXPECTED[0]


def test_a_worker_that_is_killed(folder):
    script = "import os, signal\ndef library(number):\n    os.kill(os.getppid(), signal.SIGKILL)\n"
    (folder / "killing_library.py").write_text(script)
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as executor:
        patch.syspath_prepend(folder)
        library = __import__("killing_library").library
        harmed, sound = verdicts(
            check_entries([internal("Partial sums of A666003."), power(2)], library, executor)
        )
    assert "its worker died" in harmed[1]
    assert sound == EXPECTED[0]


def test_entries_are_read_as_they_are_needed():
    taken = count(2)
    with ProcessPoolExecutor(1, get_context("fork")) as executor:
        reports = check_entries(map(power, taken), executor=executor, ahead=3)
        assert verdicts(islice(reports, 2)) == EXPECTED[:2]
        reports.close()
    assert next(taken) <= 6


def test_an_interrupted_run_goes_on(folder):
    output = folder / "reports.json"
    assert verdicts(islice(check_entries(folder, output=output), 2)) == EXPECTED[:2]
    with output.open("a") as stream:
        stream.write('{"id": "A999004", "na')
    (folder / "seq" / "A999" / "A999002.seq").write_text(power(2).replace("2*x", "9*x"))
    assert (
        verdicts(check_entries(folder, output=output)) == EXPECTED
    )  # so A999002 was not checked again
    assert verdicts(map(json.loads, output.read_text().splitlines())) == EXPECTED


def test_another_file_is_not_taken_for_the_output(folder):
    (output := folder / "notes.txt").write_text("My notes")
    with pytest.raises(ValueError, match="not the output of an earlier check"):
        list(check_entries(folder, output=output))
    assert output.read_text() == "My notes"
