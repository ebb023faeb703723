import gc
import io
import sys
import threading

from vchc_ref.core.support import long_runs
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.written.set()


def test_a_terminal_sees_the_stage_and_then_a_clean_line(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(long_runs, "_QUIET_SECONDS", 0)
    with showing_progress(), stage("outer"), stage("raising", lambda: "7 left"):
        assert terminal.written.wait(60)
    assert "raising 7 left" in terminal.getvalue()
    assert terminal.getvalue().endswith("\r\x1b[K")


def test_a_pipe_gets_no_progress():
    before = threading.active_count()
    with showing_progress():
        assert threading.active_count() == before


def test_the_collector_is_left_as_it_was():
    with collector_paused():
        with collector_paused():
            pass
        assert not gc.isenabled()
    assert gc.isenabled()
