"""The command `vchc-verify`."""

import concurrent.futures
import gzip
import io
import itertools
import json
import multiprocessing
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from tests.checker.cases import INFEASIBLE, MOVED, REMOVE, edited, encoded
from vchc_ref.checker import cli, verify
from vchc_ref.checker.cli import batch, command, progress_line
from vchc_ref.checker.cli.batch import outcomes

COMMAND = [sys.executable, "-m", "vchc_ref.checker"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good").write_bytes(encoded(MOVED))
    Path("infeasible").write_bytes(encoded(INFEASIBLE))
    Path("unproved").write_bytes(encoded(edited(MOVED, {"proof": REMOVE})))
    Path("broken").write_bytes(b"{")
    Path("instance").write_bytes(encoded(MOVED["instance"]))


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return cli.main(arguments), *capsys.readouterr()

    return run


def raising(error):
    def fail(*_arguments, **_options):
        raise error

    return fail


@pytest.mark.parametrize(
    ("arguments", "code", "verdicts"),
    [
        ("good infeasible", 0, "VERIFIED VERIFIED"),
        ("unproved good", 1, "REJECTED VERIFIED"),
        ("unproved --level bound", 0, "VERIFIED"),
        ("good --level bound unproved", 0, "VERIFIED VERIFIED"),
        ("good broken unproved absent", 2, "VERIFIED MALFORMED REJECTED MALFORMED"),
        ("good -k 2 --instance instance", 0, "VERIFIED"),
        ("good -k 3 --jobs 1", 1, "REJECTED"),
        ("good infeasible --instance instance", 1, "VERIFIED REJECTED"),
        ("good --instance instance --unserved 1", 1, "REJECTED"),
        ("good --instance instance --unserved some", 2, "MALFORMED"),
        ("good good --instance broken", 2, "MALFORMED MALFORMED"),
        ("good --max-bytes 100", 2, "MALFORMED"),
        ("good --max-depth 4", 2, "MALFORMED"),
        ("good --max-digits 0", 2, "MALFORMED"),
        ("good --max-exponent 0", 0, "VERIFIED"),
    ],
)
def test_verdicts_and_exit_codes(run, arguments, code, verdicts):
    result, out, err = run(*arguments.split())
    assert (result, err) == (code, "")
    assert [line.split()[0] for line in out.splitlines() if not line.startswith(" ")] == verdicts.split()


def test_json_has_a_line_for_each_file(run):
    names = ["good", "unproved", "broken"]
    lines = run("--json", *names)[1].splitlines()
    assert list(map(json.loads, lines)) == [{"file": name, **verify(name).to_dict()} for name in names]


def test_standard_input(run, monkeypatch, capsys):
    assert run("-", stdin=gzip.compress(encoded(MOVED)))[1].startswith("VERIFIED - (level proof")
    assert run("good", "--instance", "-", stdin=encoded(INFEASIBLE["instance"]))[0] == 1
    monkeypatch.setattr(sys, "stdin", None)
    assert cli.main(["-"]) == 2
    assert capsys.readouterr().out == "MALFORMED -\n  the file is empty\n"


def test_a_malformed_instance_is_reported_for_each_file(run):
    line = run("good", "--instance", "broken", "--json")[1]
    assert json.loads(line) == {"file": "good", **verify("good", instance="broken").to_dict()}


def test_without_jobs_no_other_process_is_started(run, monkeypatch):
    monkeypatch.setattr(concurrent.futures, "ProcessPoolExecutor", raising(OSError()))
    assert run("good", "good")[0] == run("good", "--jobs", "2")[0] == 0


HELP = """
usage: vchc-verify [-h] [--level {proof,bound,optimum}] [--instance INSTANCE.json] [--unserved Q] [-k K]
    [--json] [--jobs N] [--version] [--max-bytes N] [--max-depth N] [--max-digits N] [--max-exponent N]
    [--max-work N] CERT [CERT ...]
Check certificates of capacitated vertex cover, exactly and without the solver.
positional arguments:
    CERT a certificate, plain or gzip; - is standard input
options:
    -h, --help show this help message and exit
    --level {proof,bound,optimum} bound: the cover, its cost, the lower bound and the ratio;
        proof (default): also that the paper's algorithm produced them; optimum: also that no cheaper
        cover exists
    --instance INSTANCE.json reject a certificate of any other instance
    --unserved Q with --instance: just Q may stay unserved, an amount or a share as in 5%
    -k K reject a certificate for any other k
    --json print a line of JSON for each file, with exact numbers
    --jobs N check N files at a time (default 1)
    --version show program's version number and exit
limits: A file past one of these is refused.
    --max-bytes N bytes in a file, after decompression (default 1,073,741,824)
    --max-depth N levels of nesting (default 100)
    --max-digits N digits in a number (default 20,000,000)
    --max-exponent N size of a decimal's exponent (default 10,000)
    --max-work N arithmetic on long numbers (default 50,000,000,000)
Exit code: 0 all verified, 1 rejected, 2 malformed, unreadable or wrong usage, 3 internal error.
With several files the highest wins.
"""


def test_help(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--help"])
    assert capsys.readouterr().out.split() == HELP.split()


def test_an_option_that_is_overridden_gets_a_note(run):
    code, output, errors = run("good", "--level", "proof", "--level", "bound")
    assert (code, errors) == (0, "vchc-verify: note: --level is given twice, and only the last counts\n")
    assert "level bound" in output


def test_jobs_change_nothing(run):
    arguments = ["good", "infeasible", "-", "broken", "unproved", "--instance", "instance"]
    assert run(*arguments, "--jobs", "2", stdin=encoded(MOVED)) == run(*arguments, stdin=encoded(MOVED))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "required: CERT\n"),
        (["good", "--lev", "bound"], "unrecognized arguments"),
        (["good", "--level", "cover"], "invalid choice"),
        (["good", "-k", "0"], 'expected a whole number, at least 1, found "0"'),
        (["good", "-k", "2", "-k", "3"], "argument -k: given twice, but a certificate is about one problem"),
        (["good", "--instance", "a", "--instance", "b"], "argument --instance: given twice"),
        (["good", "--unserved", "1"], "--unserved needs --instance"),
        (["good", "--unserved", "1", "--unserved", "2"], "argument --unserved: given twice"),
        (["good", "--jobs", "²"], "expected a whole number"),
        (["-", "--instance", "-"], "error: standard input (-) can be read only once\n"),
        (["good", "--x\nVERIFIED"], r"--x\n\u0056ERIFIED"),
    ],
)
def test_wrong_usage(arguments, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments)
    assert message in capsys.readouterr().err


def test_a_file_name_cannot_fake_a_verdict(run):
    out = run("x\nVERIFIED \x1b[1m\udcff")[1]
    assert out.splitlines()[0] == r"MALFORMED x\n\u0056ERIFIED \u001b[1m\udcff"


def test_output_survives_a_narrow_encoding(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    assert cli.main(["Zoë"]) == 2
    assert sys.stdout.buffer.getvalue().startswith(rb"MALFORMED Zo\xeb")


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (KeyError("x"), 3, "vchc-verify: good: internal error, so no verdict: KeyError: 'x'\n"),
        (MemoryError(), 2, "vchc-verify: good: out of memory, so there is no verdict\n"),
        (KeyboardInterrupt(), 130, "vchc-verify: interrupted\n"),
    ],
)
def test_a_crash_is_no_verdict(run, monkeypatch, error, code, message):
    monkeypatch.setattr(command, "judge", raising(error))
    assert run("good") == (code, "", message)


def test_memory_may_run_out_on_the_instance(run, monkeypatch):
    monkeypatch.setattr(command, "read_instance", raising(MemoryError()))
    error = "vchc-verify: stopped: out of memory, so there is no verdict\n"
    assert run("good", "--instance", "instance") == (2, "", error)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_an_interrupt_ends_workers_that_would_never_finish(run, monkeypatch):
    os.mkfifo("endless")
    others = multiprocessing.active_children()
    monkeypatch.setattr(command, "_show", raising(KeyboardInterrupt()))
    assert run("good", "endless", "--jobs", "2")[0] == 130
    assert set(multiprocessing.active_children()) <= set(others)


def test_a_closed_pipe_ends_the_run_quietly(monkeypatch, capsys):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert cli.main(["good"]) == 141
    assert capsys.readouterr().err == ""


def test_output_that_cannot_be_written_is_an_error(monkeypatch, capsys):
    with open("good") as read_only, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", read_only)
        assert cli.main(["good"]) == 2
    assert capsys.readouterr().err == "vchc-verify: stopped: not writable\n"


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Event()
        self.shown = ""

    def isatty(self):
        return True

    def flush(self):
        self.shown = self.getvalue()
        self.written.set()


def test_a_long_run_shows_progress_on_a_terminal_and_wipes_it(monkeypatch):
    terminal, judge = Terminal(), command.judge
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress_line, "PATIENCE", 0.001)
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setattr(
        command, "judge", lambda *given, **options: terminal.written.wait(10) and judge(*given, **options)
    )
    assert cli.main(["good"]) == 0
    *_, line, wipe, rest = terminal.shown.split("\r")
    assert line == f"{int(line.split()[0]) % 1000} s: checking file 1 of 1, good"[:29]
    assert (wipe, rest) == (" " * len(line), "")


def test_a_short_run_shows_no_progress(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress_line, "PATIENCE", 3600)
    assert (cli.main(["good"]), sys.stderr.getvalue()) == (0, "")


def test_the_package_runs_as_a_module(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["checker", "unproved"])
    with pytest.raises(SystemExit, match="1"):
        runpy.run_module("vchc_ref.checker", run_name="__main__")


def test_the_whole_process_without_assertions():
    result = subprocess.run(
        [*COMMAND, "unproved"], env=os.environ | {"PYTHONOPTIMIZE": "2"}, capture_output=True
    )
    assert (result.returncode, result.stdout.split()[0], result.stderr) == (1, b"REJECTED", b"")


@pytest.fixture(params=multiprocessing.get_all_start_methods())
def any_start_method(request):
    """A worker that is not forked sees no patch. It gets functions by name, and imports this module."""
    usual = multiprocessing.get_start_method()
    multiprocessing.set_start_method(request.param, force=True)
    yield
    multiprocessing.set_start_method(usual, force=True)


def verify_or_die(file, verify_one=command._verify_one, **options):
    return os._exit(134) if file == "broken" else verify_one(file, **options)


@pytest.mark.usefixtures("any_start_method")
@pytest.mark.parametrize("jobs", ["1", "3"])
def test_a_file_that_ends_its_process_costs_no_other_a_verdict(run, monkeypatch, jobs):
    monkeypatch.setattr(command, "_verify_one", verify_or_die)
    code, output, errors = run("good", "broken", "unproved", "broken", "good", "--jobs", jobs)
    verdicts = [line.split()[0] for line in output.splitlines() if not line.startswith(" ")]
    assert (code, verdicts) == (2, ["VERIFIED", "REJECTED", "VERIFIED"])
    assert errors.count("vchc-verify: broken: its process died") == 2


def die_the_first_time(file):
    if not os.path.exists(file):
        Path(file).touch()
        os._exit(134)
    return "checked"


@pytest.mark.usefixtures("any_start_method")
def test_a_file_that_a_broken_pool_took_with_it_is_checked_again(tmp_path):
    assert list(outcomes(die_the_first_time, [str(tmp_path / "file")], 2, lambda _: "lost")) == ["checked"]


def test_closed_streams(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert cli.main(["good"]) == 2
    sys.stderr.close()


def test_a_signal_ends_the_command_in_order_and_a_worker_at_once(run, monkeypatch):
    monkeypatch.setattr(command, "judge", lambda *_, **__: signal.raise_signal(signal.SIGTERM))
    assert run("good") == (143, "", "vchc-verify: terminated\n")
    monkeypatch.setattr(os, "getpid", itertools.count().__next__)
    monkeypatch.setattr(os, "_exit", sys.exit)
    with pytest.raises(SystemExit, match="143"):
        run("good")


def test_any_binary_stream_will_do():
    with (
        tempfile.NamedTemporaryFile() as temporary,
        open("good", "rb", buffering=0) as raw,
        open("good") as text,
    ):
        temporary.write(encoded(MOVED))
        temporary.seek(0)
        assert [verify(stream).verdict for stream in (temporary, raw)] == ["verified"] * 2
        assert verify(text).error == 'the stream gives no bytes; open it in mode "rb", and blocking'


def test_a_stream_may_pass_on_the_methods_of_another():
    class Wrapper:
        def __getattr__(self, name):
            return getattr(stream, name)

    stream = io.BytesIO(encoded(MOVED))
    assert verify(Wrapper())


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs /dev/fd")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_descriptors_are_read_however_workers_are_started(method):
    program = (
        f"import multiprocessing, sys; multiprocessing.set_start_method({method!r});"
        "from vchc_ref.checker.cli import main; sys.exit(main())"
    )
    script = (
        '"$0" -c "$1" <(cat good) <(cat unproved) /dev/fd/3 /dev/fd/4 good --jobs 2 3<broken 4<infeasible'
    )
    done = subprocess.run(["bash", "-c", script, sys.executable, program], capture_output=True, text=True)
    verdicts = [line.split()[0] for line in done.stdout.splitlines() if not line.startswith(" ")]
    assert verdicts == ["VERIFIED", "REJECTED", "MALFORMED", "VERIFIED", "VERIFIED"]
    assert "not JSON" in done.stdout


def test_a_worker_leaves_alone_a_name_that_means_another_file_to_it():
    assert batch._if_same_file(str.upper, "good", batch._identity("good")) == "GOOD"
    assert batch._if_same_file(str.upper, "good", batch._identity("broken")) is None


def test_a_file_may_name_its_schema():
    named = edited(MOVED, {"$schema": "certificate.schema.json", "instance.$schema": "instance.schema.json"})
    assert verify(named, instance=named["instance"])
    assert verify(named | {"$schema": 1}).error == "$schema: expected text, found 1"
