"""A bounded job ends, and says truly why."""

import os
import signal
import time

import pytest
from sage.rings.rational_field import QQ

from sage_riordan import riordan_arrays
from sage_riordan.base.support import bounded
from sage_riordan.base.support.memory import group_limit


def test_a_job_that_only_waits_is_ended_by_the_clock(monkeypatch):
    monkeypatch.setattr(bounded, "_GRACE", 0.2)
    with pytest.raises(bounded.NoProcess, match="by the clock"):
        bounded.abandonable(lambda: time.sleep(1000), 0.05)


def test_a_crash_is_no_lack_of_time():
    with pytest.raises(bounded.GaveUp, match="SIGKILL"):
        bounded.abandonable(lambda: os.kill(os.getpid(), signal.SIGKILL), 5)


def test_a_program_may_ignore_its_children():
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert bounded.abandonable(lambda: QQ(7), 5) == 7
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_a_summary_without_processes_shows_terms(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert riordan_arrays.Pascal().summary()["row sums"].startswith("1, 2, 4, 8")


def test_the_limit_of_a_nested_control_group(tmp_path):
    (tmp_path / "own").write_text("0::/slurm/job/step\n")
    (tmp_path / "slurm/job/step").mkdir(parents=True)
    (tmp_path / "slurm/job/step/memory.max").write_text("max\n")
    (tmp_path / "slurm/job/memory.max").write_text("12345\n")
    assert group_limit(str(tmp_path / "own"), str(tmp_path)) == 12345


def endless(small):
    while True:
        bounded.checkpoint(small)


@pytest.mark.parametrize("small", [True, False])
def test_jobs_share_one_budget(small):
    with bounded.budget(0.05):
        with pytest.raises(bounded.GaveUp, match="proof_seconds"):
            bounded.bounded(lambda: endless(small))
        assert not bounded.had_own_time()
        with pytest.raises(bounded.GaveUp, match="proof_seconds"):
            bounded.bounded(lambda: 7)
    assert bounded.bounded(lambda: 7) == 7 and bounded.had_own_time()


def test_a_share_of_a_budget_leaves_the_rest():
    with bounded.budget(5):
        with bounded.budget(share=0.01), pytest.raises(bounded.GaveUp):
            bounded.bounded(lambda: endless(False))
        assert bounded.bounded(lambda: 7) == 7


def test_waiting_spends_no_budget():
    with bounded.budget(0.1):
        time.sleep(0.2)
        assert bounded.has_time()
