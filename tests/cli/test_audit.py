"""`vchc audit` on real processes."""

import json
import os
import re
import select
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.audit.samples import without_a_search
from vchc_ref.audit import reduction, running
from vchc_ref.audit.judging import ratio
from vchc_ref.audit.programs.process import Guard, Process
from vchc_ref.audit.requests.corpus import CORPUS
from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.search.cases import Case, plain_instance

REFERENCE = [sys.executable, "-m", "vchc_ref.testing.reference"]
INFEASIBLE = """echo '{"status": "infeasible"}'"""


@pytest.fixture
def audit(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def audit(options, *command):
        code = main(["audit", "--json", "--timeout", "100", *options.split(), "--", *command])
        report = json.loads(capsys.readouterr().out)
        assert code == bool(report["findings"])
        return report

    return audit


def shell(script):
    return "sh", "-c", script


def kinds(report):
    return [found["kind"] for found in report["findings"]]


def is_running(process_id):
    state = subprocess.run(["ps", "-o", "stat=", "-p", process_id], capture_output=True, check=False).stdout
    return state.strip()[:1] not in (b"", b"Z")


def heed_ctrl_c():
    """A test run in the background passes on that SIGINT is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def eventually(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize("engine", ["literal", "incremental"])
def test_our_engines_are_cleared_and_nothing_is_left_behind(engine, audit, tmp_path):
    report = audit("--stream --examples 20", *REFERENCE, "--engine", engine)
    assert (report["passed"], report["findings"], report["inconclusive"]) == (
        len(CORPUS) + 20 + 5 + 10,
        [],
        [],
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("mode", ["", "--stream"])
@pytest.mark.parametrize(
    ("script", "kind", "words"),
    [
        (f"while read -r line; do {INFEASIBLE}; done", "wrong-answer", "k*m copies can serve"),
        ("echo broken >&2; exit 3", "crash", "exit code 3"),
        ("ulimit -c 0; kill -SEGV $$", "crash", "signal 11"),
        ("while read -r line; do printf 'Solving \\033[31m\\377\\n'; done", "garbage", "UTF-8"),
        ("yes", "unbounded-output", "100,000 bytes"),
        ("yes | tr -d '\\n'", "unbounded-output", "100,000 bytes"),
        ("yes >&2", "unbounded-output", "100,000 bytes"),
    ],
)
def test_each_kind_of_finding(script, kind, words, mode, audit):
    (found,) = audit(f"--level cover --max-output 100000 {mode}", *shell(script))["findings"]
    assert found["kind"] == kind
    assert words in found["message"]
    assert found["request"] == {"version": 1, "instance": {"vertices": [], "edges": []}, "k": 1}


@pytest.mark.parametrize("mode", ["", "--stream"])
@pytest.mark.parametrize("script", ["sleep 1000", "exec >&- 2>&-; sleep 1000"])
def test_a_hang_is_a_time_out(script, mode, audit, monkeypatch):
    monkeypatch.setattr(reduction, "_SHRINK_ATTEMPTS", 100)
    report = audit(f"--timeout 0.1 {mode}", *shell(script))
    assert (kinds(report), report["failed"], report["stopped_early"]) == (["timeout"], 1, True)


def test_silence_is_garbage_once_and_a_crash_in_a_stream(audit):
    assert kinds(audit("", "true")) == ["garbage"]
    assert kinds(audit("--stream", "true")) == ["crash"]


def test_a_finding_is_saved_with_a_command_that_replays_it(audit, tmp_path):
    program = tmp_path / "my solver; $HOME"
    program.write_text(f"#!/bin/sh\necho thinking >&2\n{INFEASIBLE}\n")
    program.chmod(0o755)
    (found,) = audit("--level cover --out a/b --junit report.xml", f"./{program.name}")["findings"]
    folder = tmp_path / found["folder"]
    assert folder.parent == tmp_path / "a" / "b"
    assert json.loads((folder / "request.json").read_text()) == found["request"]
    assert (folder / "answer.txt").read_text() == '{"status": "infeasible"}\n'
    assert (folder / "stderr.txt").read_text() == "thinking\n"
    assert verify(
        folder / "reference.json", instance=folder / "request.json", k=found["request"]["k"]
    ).verified
    for command, file in (("explain", "reference.json"), ("solve", "request.json")):
        assert main([command, str(folder / file)]) == 0

    replay = subprocess.run([folder / "replay.sh"], cwd=folder, capture_output=True, text=True, check=False)
    assert (replay.returncode, replay.stdout[:12]) == (1, "WRONG ANSWER")
    program.write_text(f"#!/bin/sh\nexec {' '.join(REFERENCE)}\n")
    assert subprocess.run(found["replay"], shell=True, capture_output=True, check=False).returncode == 0

    suite = ElementTree.parse(tmp_path / "report.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert suite.find("testcase/failure").get("type") == "wrong-answer"


def test_text_and_xml_show_hostile_output_safely(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    script = "printf '\\033[2J<&\\001\\000'; printf '\\033]0;x\\007' >&2; exit 1"
    assert main(["audit", "--junit", "report.xml", "--", *shell(script)]) == 1
    text = capsys.readouterr().out
    assert text.startswith("CRASH")
    assert text.replace("\n", "").isprintable()
    assert "\\x1b[2J<&" in ElementTree.parse("report.xml").find(".//failure").text


def test_state_that_leaks_between_requests_is_saved_with_its_history(audit):
    script = f"head -n 1 | {' '.join(REFERENCE)}; while read -r line; do {INFEASIBLE}; done"
    report = audit("--stream --level cover --max-vertices 2 --max-edges 1", *shell(script))
    (found,) = report["findings"]
    assert (found["check"], found["earlier_requests"]) == ("infeasibility", 1)
    assert kinds(audit(f"--stream --level cover --replay {found['folder']}/request.json", *shell(script)))


EMPTY = """echo '{"status": "cover", "assignment": []}'"""


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"while read -r line; do {EMPTY}; done", []),
        (f"while read -r line; do {EMPTY}; echo; done", []),
        (f"while read -r line; do {EMPTY}; done; sleep 1000", []),
        (f"while read -r line; do {EMPTY}; {EMPTY}; done", ["garbage"]),
        (f"while read -r line; do {EMPTY}; done; exit 1", ["crash"]),
        (f"read -r line; {EMPTY}", ["crash"]),
    ],
)
def test_a_stream_gives_one_line_for_each_request_and_ends_well(script, expected, audit):
    Path("requests").write_bytes(CORPUS["nothing"].request() * 3)
    assert kinds(audit("--stream --level cover --replay requests", *shell(script))) == expected


def test_a_large_request_does_not_block_on_a_command_that_talks_first(audit):
    count = 3000
    Path("requests").write_bytes(
        Case(plain_instance([1] * count, [1] * count, [1] * count, [], []), 2).request()
    )
    for reading in ("cat >/dev/null", "true"):
        script = f"yes | head -c 200000 >&2; {reading}; {EMPTY}"
        assert audit("--level cover --replay requests", *shell(script))["passed"] == 1


def test_inconclusive_is_neither_passed_nor_failed(audit, monkeypatch):
    monkeypatch.setattr(ratio, "_OPTIMUM_STEPS", 1)
    monkeypatch.setattr(ratio, "_best_known", without_a_search)
    edges = [[0, 1], [1, 2], [2, 0], [3, 4]]
    Path("requests").write_bytes(
        Case(plain_instance([1, 1, 1, 0, 2], [2] * 5, [1] * 5, edges, [1] * 4), 2).request()
    )
    answer = json.dumps({"status": "cover", "assignment": [[1, 0], [1, 0], [0, 1], [0, 1]]})
    report = audit("--level cover --replay requests --junit report.xml", "echo", answer)
    assert (report["passed"], report["failed"], len(report["inconclusive"])) == (0, 0, 1)
    assert ElementTree.parse("report.xml").find("testsuite").get("skipped") == "1"


@pytest.mark.skipif(not shutil.which("ps"), reason="no ps")
@pytest.mark.parametrize(
    ("rest", "options"), [(EMPTY, ""), ("wait", "--timeout 1"), (f"{EMPTY}; cat", "--stream")]
)
def test_the_process_group_ends_with_the_command(rest, options, audit):
    Path("requests").write_bytes(CORPUS["nothing"].request())
    audit(f"--level cover --replay requests {options}", *shell(f"sleep 1000 & echo $! > child; {rest}"))
    assert eventually(lambda: not is_running(Path("child").read_text().strip()))


@pytest.mark.skipif(not shutil.which("ps"), reason="no ps")
@pytest.mark.parametrize(
    ("blow", "jobs"), [(signal.SIGINT, "1"), (signal.SIGKILL, "1"), (signal.SIGTERM, "2")]
)
def test_the_process_group_ends_with_the_audit(blow, jobs, tmp_path):
    script = "read -r line; sleep 1000 & echo $! > draft; mv draft child; wait"
    command = [
        sys.executable,
        "-m",
        "vchc_ref",
        "audit",
        "--examples",
        "0",
        "--timeout",
        "1000",
        "--jobs",
        jobs,
    ]
    with subprocess.Popen(
        [*command, "--", *shell(script)], cwd=tmp_path, stderr=subprocess.DEVNULL, preexec_fn=heed_ctrl_c
    ) as process:
        assert eventually((tmp_path / "child").exists)
        os.kill(process.pid, blow)
    assert eventually(lambda: not is_running((tmp_path / "child").read_text().strip()))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "name the command"),
        (["--", "./missing"], "cannot start ./missing"),
        (["--", "echo a b"], "without a shell"),
        (["--level", "proof", "--tolerance", "1e-9", "--", "true"], "level proof is exact"),
        (["--tolerance", "2", "--", "true"], "relative"),
        (["--timeout", "nan", "--", "true"], "time-out"),
        (["--out", "file/folder", "--", "true"], "is not a folder"),
        (["--junit", "missing/report.xml", "--", "true"], "does not exist"),
        (["--replay", "file", "--", "true"], "file, line 1"),
        (["--replay", "request", "--only", "unit-weights", "--", "true"], "--only unit-weights rules out"),
        (["--replay", "request", "--scale", "3", "--", "true"], "--scale has no place"),
        (["--instances", "request", "--examples", "3", "--", "true"], "--examples has no place"),
        (["--instances", "request", "--protocol", "pace", "--", "true"], "no file is left"),
        (["--instances", "missing", "--", "true"], "missing"),
        (["--instances", ".", "--", "true"], "file"),
        (["--capacity", "3", "--", "true"], "--capacity is for reading --instances"),
        (["--protocol", "pace", "--stream", "--", "true"], "--stream has no place"),
        (["--protocol", "pace", "--level", "bound", "--", "true"], "no dual"),
        (["--only", "trees", "--", "true"], "unknown profile"),
        (["--examples", "0", "--", "echo", '{"status": "unsupported"}'], "nothing was audited"),
    ],
)
def test_bad_usage(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("file").write_text("{}")
    Path("request").write_bytes(CORPUS["one-edge"].request())
    assert main(["audit", *arguments]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "idle"),
    [
        (
            "--replay request -k 3 --examples 5 --seed 0 --max-edges 1",
            ["--examples", "-k", "--max-edges", "--seed"],
        ),
        ("--print-corpus --junit report.xml --stream", ["the command", "--junit", "--level", "--stream"]),
    ],
)
def test_an_option_without_effect_is_named(arguments, idle, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("request").write_bytes(CORPUS["nothing"].request())
    assert main(["audit", "--level", "cover", *arguments.split(), "--", *shell(EMPTY)]) == 0
    assert re.findall("so (.*) has no effect", capsys.readouterr().err) == idle


def test_the_corpus_can_be_printed(capsys):
    assert main(["audit", "--print-corpus", "--integers-only", "-k", "5"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert 40 < len(lines) < len(CORPUS)
    assert all(json.loads(line)["k"] == 5 and "/" not in line for line in lines)


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_the_walk_through_of_the_c_program(audit):
    source = Path(__file__).parents[2] / "docs" / "examples" / "solver.c"
    subprocess.run(["cc", "-O2", "-o", "solver", source], check=True)
    exact = audit("--stream --level bound --shrink-time 0", "./solver")
    assert "dual-feasibility" in [found["check"] for found in exact["findings"]]
    tolerant = audit("--stream --tolerance 1e-9 --examples 0", "./solver")
    assert "cover" in [found["check"] for found in tolerant["findings"]]
    for options in ("--stream", "--level cover --examples 50"):
        report = audit(f"--tolerance 1e-9 --max-value 1000000 {options}", "./solver")
        assert (report["findings"], report["inconclusive"]) == ([], [])


def test_every_replay_counts_and_blames_no_earlier_request(audit):
    Path("bad").write_bytes(CORPUS["nothing"].request() * 2 + CORPUS["one-edge"].request())
    Path("good").write_bytes(CORPUS["nothing"].request())
    program = shell(f"while read -r line; do {EMPTY}; done")
    for files in ("--replay bad --replay good", "--replay good --replay bad"):
        (found,) = audit(f"--stream --level cover {files}", *program)["findings"]
        assert (found["source"], found["earlier_requests"]) == ("bad, request 3", 0)
    assert not Path("vchc-findings").exists()
    (found,) = audit("--stream --level cover --replay bad --out kept", *program)["findings"]
    assert Path(found["folder"]).parent == Path("kept")


def test_own_instances_are_named_and_earlier_findings_are_a_regression_suite(audit):
    Path("own/deep").mkdir(parents=True)
    Path("own/path.gr").write_text("p td 3 2\n1 2\n2 3\n")
    Path("own/.hidden").write_text("?")
    Path("own/deep/edge.json").write_text(json.dumps(CORPUS["hard-limits"].instance.to_dict()))
    report = audit("--stream --instances own -k 1 -k 3 --capacity 1", *REFERENCE)
    names = [(row["name"].split(",")[0], row["k"]) for row in report["instances"]]
    assert names == [(f"own/{name}", k) for name in ("deep/edge.json", "path.gr") for k in (1, 3)]

    assert kinds(audit("--level cover --instances own -k 3", *shell(INFEASIBLE))) == ["wrong-answer"]
    again = audit("--level cover --instances vchc-findings --out elsewhere", *shell(INFEASIBLE))
    assert (again["failed"], again["instances"][0]["k"]) == (1, 3)
    mended = audit("--stream --instances vchc-findings --instances own --max-rank 2", *REFERENCE)
    assert (mended["passed"], mended["skipped"]) == (2, 1)
    assert "own/deep/edge.json (ruled out by --max-rank)" in mended["not_tried"]


@pytest.mark.parametrize("option", ["--instances", "--replay"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_request_keeps_its_k_in_any_layout(option, encoding, audit):
    request = json.loads(CORPUS["nothing"]._replace(k=5).request())
    Path("request").write_text(json.dumps(request, indent=2, sort_keys=True), encoding)
    assert audit(f"--level cover {option} request", *shell(EMPTY))["instances"][0]["k"] == 5


def test_a_finding_is_told_and_saved_before_it_is_shrunk(tmp_path, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(reduction, "shrink", interrupt)
    assert main(["audit", "--", "false"]) == 130
    assert capsys.readouterr().err.count("CRASH") == 1
    (folder,) = Path("vchc-findings").iterdir()
    assert (folder / "request.json").read_bytes() == CORPUS["one-edge"].request()


GREEDY = """
$1 == "p" { kind = $2; n = $3; next }
{ for (i = 1; i <= NF; i++) if ($i in taken) next }
{ for (i = 1; i <= NF; i++) if (size < most) { taken[$i]; size++ } }
END { print "c a maximal matching"; print (kind == "td" ? "s vc " n " " : "") size + 0 }
END { for (v in taken) print v }
"""


@pytest.mark.skipif(not shutil.which("awk"), reason="no awk")
@pytest.mark.parametrize(("only", "suffix"), [("", "hgr"), ("--only simple-graphs", "gr")])
def test_a_pace_solver_that_stops_after_so_many_picks(only, suffix, audit):
    command = ["awk", "-v", "most=100", GREEDY]
    report = audit(f"--protocol pace --examples 20 {only}", *command)
    assert (report["findings"], report["inconclusive"], report["unsupported"]) == ([], [], 0)
    (found,) = audit(f"--protocol pace --examples 0 --scale 70 --shrink-time 0 {only}", *command)["findings"]
    assert found["check"] == "cover"
    assert Path(found["folder"], f"request.{suffix}").read_text().startswith("p ")
    assert subprocess.run(found["replay"], shell=True, capture_output=True, check=False).returncode == 1


@pytest.mark.parametrize(
    ("output", "name"),
    [
        ("c fine\n\ns vc 2 1\n2\r", None),
        ("1\n1", None),
        ("0", "cover"),
        ("2\n1", "claims"),
        ("s vc 3 1\n1", "instance"),
        ("1\n0", "garbage"),
        ("1\n3", "garbage"),
        ("2\n1\n1", "garbage"),
        ("2\n1 2", "garbage"),
        ("c nothing", "garbage"),
    ],
)
def test_pace_solutions(output, name, audit):
    Path("request").write_bytes(Case(plain_instance([1, 1], [1, 1], [1, 1], [[0, 1]], [1]), 2).request())
    report = audit("--protocol pace --replay request", "echo", output)
    assert [found["check"] or found["kind"] for found in report["findings"]] == ([name] if name else [])


def test_a_pace_finding_shows_the_file_that_the_solver_read(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["audit", "--protocol", "pace", "--only", "simple-graphs", "--", "echo", "0"]) == 1
    text = capsys.readouterr().out
    assert 'edge "line 2: 1 2" asks for 1' in text
    assert "  input    p td 2 1\n           1 2\n  answer   0\n" in text
    assert '"vertices"' not in text


def adapter(name):
    path = Path(__file__).parents[2] / "docs" / "examples" / f"{name}_adapter.py"
    assert len(path.read_text().splitlines()) <= 25
    return sys.executable, str(path)


def test_networkx_keeps_the_ratio_2_and_is_not_optimal(audit):
    options = "--stream --only no-capacities,unit-demands,simple-graphs --examples 50"
    report = audit(f"{options} --ratio 2 --scale 40", *adapter("networkx"))
    assert (report["findings"], report["inconclusive"], report["unsupported"]) == ([], [], 0)
    assert report["worst"]["quotient"] == 2
    (found,) = audit(f"{options} --ratio 1", *adapter("networkx"))["findings"]
    assert found["check"] == "ratio"
    assert len(found["request"]["instance"]["vertices"]) <= 4


def test_highs_is_optimal(audit):
    pytest.importorskip("highspy")
    report = audit("--stream --ratio 1 --integers-only --max-value 1000 --examples 20", *adapter("highs"))
    assert (report["findings"], report["inconclusive"], report["unsupported"]) == ([], [], 0)
    assert report["worst"]["quotient"] == 1


UNSUPPORTED_BUT_THE_EMPTY_ONE = f"""
while read -r line; do
    case "$line" in *'"edges": []'*) {EMPTY};; *) echo '{{"status": "unsupported"}}';; esac
done
"""


def test_with_one_job_one_process_answers_every_stage(audit):
    script = f"echo started >> starts; {UNSUPPORTED_BUT_THE_EMPTY_ONE}"
    report = audit("--stream --ratio 1 --examples 16 --scale 20", *shell(script))
    assert report["unsupported"] > len(CORPUS) + 16
    assert Path("starts").read_text() == "started\n"


def test_progress_is_told_while_one_answer_takes_long(tmp_path, monkeypatch):
    """The program answers only once it has been told of."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(running, "_QUIET_SECONDS", 0.01)
    monkeypatch.setattr(running, "say", lambda line: Path(line).touch())
    Path("requests").write_bytes(CORPUS["nothing"].request() * 2)
    wait = "until [ -e 'So far 1 passed, 0 failed' ]; do sleep 0.01; done"
    script = f"read -r line; {EMPTY}; read -r line; {wait}; {EMPTY}"
    options = "--stream --level cover --timeout 100 --instances requests"
    assert main(["audit", *options.split(), "--", *shell(script)]) == 0


@pytest.mark.parametrize(
    ("mode", "words"), [([], "did not exit within"), (["--stream"], "line of output did not end")]
)
def test_what_was_printed_before_a_time_out_is_not_called_an_answer(
    mode, words, tmp_path, monkeypatch, capsys
):
    def late(self, *_):
        wait(self, lambda: bool(self.output), 100, 1000)
        return "timeout"

    wait = Process.wait
    monkeypatch.setattr(Process, "wait", late)
    monkeypatch.chdir(tmp_path)
    Path("request").write_bytes(CORPUS["nothing"].request())
    assert main(["audit", *mode, "--replay", "request", "--", *shell("printf '{}'; sleep 1000")]) == 1
    text = capsys.readouterr().out
    assert words in text
    assert "  output   {}" in text
    assert "no answer" not in text


def test_an_answer_that_is_there_when_we_look_is_no_time_out():
    with closing(Guard()) as guard, closing(Process(shell("echo 1; sleep 1000"), None, guard)) as process:
        assert select.select([process._pipes[1]], [], [], 100)[0]
        assert process.wait(lambda: b"\n" in process.output, 0, 100) is None


def test_a_leak_from_one_request_long_before_is_saved_with_that_one_alone(audit):
    marked, last = (CORPUS["nothing"]._replace(k=k).request() for k in (7, 8))
    others = CORPUS["nothing"].request() * 40
    Path("requests").write_bytes(others + marked + others + last)
    answers = f"""*'"k": 7'*) seen=1; {EMPTY};; *'"k": 8'*) ${{seen:+exit 1}}; {EMPTY};; *) {EMPTY};;"""
    script = f'while read -r line; do case "$line" in {answers} esac; done'
    (found,) = audit("--stream --level cover --instances requests", *shell(script))["findings"]
    assert Path(found["folder"], "request.json").read_bytes() == marked + last
