"""Both commands as processes: full disks, closed streams, signals, and files that must not be lost."""

import multiprocessing
import os
import shlex
import signal
import subprocess
import sys

import pytest

from tests.explain.samples import CLINICS
from vchc_ref import __version__, solve
from vchc_ref.checker import verify
from vchc_ref.cli import main

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's devices")
VCHC = f"{shlex.quote(sys.executable)} -m vchc_ref"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.json").write_bytes(CLINICS.read_bytes())
    solve(CLINICS).write("c.json")


def shell(line):
    return subprocess.run(f"{VCHC} {line}", shell=True, capture_output=True)


@pytest.mark.parametrize("redirection", [">/dev/full 2>&1", ">&-", ">&- 2>&-"])
@pytest.mark.parametrize(
    "command", ["verify c.json", "solve in.json", "export c.json --to lp -o -", "--help"]
)
def test_lost_output_is_exit_code_2(command, redirection):
    done = shell(f"{command} {redirection}")
    assert (done.returncode, b"Traceback" in done.stderr) == (2, False)


def test_without_standard_error_the_notes_stay_out_of_the_certificate():
    done = shell("solve in.json -o - 2>&-")
    assert (done.returncode, verify(done.stdout).verdict) == (0, "verified")


@pytest.mark.parametrize("target", ["/dev/stdout >>log", "/dev/fd/3 3>>log", "/dev/stderr 2>>log"])
def test_a_stream_that_appends_to_a_log_keeps_it(tmp_path, target):
    (tmp_path / "log").write_text("kept\n")
    assert shell(f"export c.json --to lp -o {target}").returncode == 0
    text = (tmp_path / "log").read_text()
    assert text.startswith("kept\n")
    assert "Minimize" in text


@pytest.mark.parametrize(
    "line", ["- -o c.json <c.json", "c.json -o - >>c.json", "/dev/stdin -o c.json <c.json"]
)
def test_an_input_is_not_overwritten_through_a_stream(line):
    done = shell(f"export --to lp {line}")
    assert (done.returncode, b"also an input" in done.stderr, verify("c.json").verified) == (2, True, True)


def test_a_read_only_file_is_kept(tmp_path, capsys):
    (tmp_path / "kept").write_text("old")
    (tmp_path / "kept").chmod(0o444)
    assert main(["solve", "in.json", "-o", "kept"]) == 2
    assert "cannot write kept: it is read-only" in capsys.readouterr().err
    assert (tmp_path / "kept").read_text() == "old"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_temporary_file(tmp_path, monkeypatch, request, number):
    inherited = signal.signal(number, signal.SIG_DFL)  # Under nohup, SIGHUP is ignored.
    request.addfinalizer(lambda: signal.signal(number, inherited))
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(number))
    before = sorted(tmp_path.iterdir())
    assert main(["solve", "in.json", "-o", "new.json"]) == 128 + number
    assert (sorted(tmp_path.iterdir()), signal.getsignal(number)) == (before, signal.SIG_DFL)


def test_a_signal_leaves_no_worker():
    os.mkfifo("endless")
    command = [*shlex.split(VCHC), "verify", "c.json", "endless", "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        assert process.stdout.readline().startswith(b"VERIFIED")
        process.terminate()
        assert process.wait(20) == 128 + signal.SIGTERM
        if multiprocessing.get_start_method() == "fork":  # Else its helpers end a moment later.
            with pytest.raises(ProcessLookupError):
                os.killpg(process.pid, 0)
        process.communicate(timeout=20)  # Each descendant holds the pipe, so it ends when the last one does.


def test_a_usage_error_cannot_drive_the_terminal(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "in.json", "--\x1b[2J"])
    assert "\x1b" not in capsys.readouterr().err


def test_an_option_that_is_overridden_gets_a_note(capsys):
    assert main(["solve", "in.json", "-k", "2", "-k", "3"]) == 0
    output, errors = capsys.readouterr()
    assert ("k = 3" in output, "-k is given twice, and only the last counts" in errors) == (True, True)


@pytest.mark.parametrize(("command", "name"), [([], "vchc"), (["verify"], "vchc-verify")])
def test_both_commands_print_the_version_of_the_package(command, name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command, "--version"])
    assert capsys.readouterr() == (f"{name} {__version__}\n", "")
