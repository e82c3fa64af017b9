"""Many inputs, and what can go wrong with one of them or with the run."""

import json
import os
import signal
from xml.etree import ElementTree

import pytest

from tests.cli.processes import (
    ENDLESS,
    assert_all_ended,
    lines_of,
    on_linux,
    patched,
    quick,
    start,
    workers_of,
)
from tests.support.command import QTRI, SPAWNING, qtri


@pytest.fixture(params=[(QTRI,), SPAWNING], ids=["default", "spawn"])
def program(request):
    return request.param


@pytest.mark.thinned(2)
def test_order_and_one_bad_line_among_many(program):
    inputs = [quick(k) for k in range(1, 400)]
    inputs[0], inputs[200] = '{"entries": [[', '{"entries": [[0]]}'
    done = qtri("triangularize", "--jobs", 3, stdin="\n".join(inputs), status=2, program=program)
    lines = lines_of(done.text)
    assert [line["input"] for line in lines] == [f"<stdin>:{k}" for k in range(1, 400)]
    assert {k: line["exit"] for k, line in enumerate(lines) if line["exit"]} == {0: 2, 200: 1}
    for k, line in enumerate(lines, 1):
        assert line["exit"] or line["output"]["entries"] == [[f"x - {k}"]]
    assert "399 inputs: 397 ok, 1 answered no, 1 invalid" in done.errors


def test_lines_are_input_again_and_keep_their_names(tmp_path):
    (tmp_path / "deep").mkdir()
    for name, text in (("a.json", quick(1)), ("b.txt", "[x"), ("deep/c.csv", "x,1\n0,x")):
        (tmp_path / name).write_text(text)
    (tmp_path / "notes.md").write_text("no input")
    analyzed = qtri("analyze", ".", cwd=tmp_path, status=2).text
    lines = lines_of(
        qtri("check", stdin=qtri("realize", stdin=analyzed, status=2).text, status=2).text
    )
    found = [(line["input"], line["exit"]) for line in lines]
    assert found == [("./a.json", 0), ("./b.txt", 2), ("./deep/c.csv", 0)]


@pytest.mark.thinned(2)
def test_a_timeout_stops_flint_and_loses_no_other_input(program):
    alone = qtri("analyze", "--timeout", 0.5, stdin=ENDLESS, status=3, program=program)
    assert "timeout" in alone.errors
    inputs = "\n".join([quick(1), quick(2), ENDLESS, *map(quick, range(30))])
    done = qtri("analyze", "--timeout", 2, "--jobs", 1, stdin=inputs, status=3, program=program)
    assert [line["exit"] for line in lines_of(done.text)] == [0, 0, 3] + [0] * 30


def test_a_timeout_does_not_count_the_start_of_a_worker(tmp_path):
    """A spawned worker runs the main module again, and this one makes it slow to."""
    (tmp_path / "slow.py").write_text(
        f"import time\nif __name__ == '__main__':\n    {SPAWNING[2]}\ntime.sleep(3)"
    )
    qtri("analyze", "--timeout", 2, stdin="[x]", program=(SPAWNING[0], tmp_path / "slow.py"))


@on_linux
def test_no_thread_runs_when_a_worker_is_forked():
    program = patched(
        "import os\nos.register_at_fork(before=lambda: "
        "os.write(2, b'<%d>' % len(os.listdir('/proc/self/task'))))"
    )
    inputs = "\n".join([ENDLESS, *map(quick, range(100))])
    done = qtri("analyze", "-j", 1, "--timeout", 1, stdin=inputs, status=3, program=program)
    assert done.errors.startswith("<1><1>")


@on_linux
def test_a_worker_killed_while_idle_costs_no_input(program):
    process = start("analyze", "--jobs", 1, program=program)
    print(*map(quick, range(3)), sep="\n", file=process.stdin, flush=True)
    assert [json.loads(process.stdout.readline())["exit"] for _ in range(3)] == [0, 0, 0]
    os.kill(workers_of(process, 1)[0], signal.SIGKILL)
    assert json.loads(process.communicate(quick(3), timeout=300)[0])["exit"] == 0


@on_linux
def test_workers_that_cannot_start_end_the_run():
    program = patched("import os\nos.register_at_fork(after_in_child=lambda: os._exit(9))")
    done = qtri("analyze", stdin=f"{quick(1)}\n{quick(2)}", status=70, program=program)
    assert [line["exit"] for line in lines_of(done.text)] == [70, 70]


@pytest.mark.thinned(2)
@on_linux
def test_a_killed_worker_loses_no_other_input(tmp_path, program):
    (tmp_path / "in.jsonl").write_text("\n".join([ENDLESS, quick(1), quick(2)]))
    process = start("analyze", tmp_path / "in.jsonl", "--jobs", 1, program=program)
    os.kill(workers_of(process, 1, seconds=1.5)[0], signal.SIGKILL)
    assert [line["exit"] for line in lines_of(process.communicate(timeout=300)[0])] == [70, 0, 0]
    assert process.returncode == 70


@on_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_leaves_no_worker_and_no_file(tmp_path, number, program):
    source, target = tmp_path / "in.jsonl", tmp_path / "out.jsonl"
    source.write_text("\n".join([quick(1), ENDLESS, ENDLESS]))
    target.write_text("old")
    files = ["-o", target, "--junit", tmp_path / "report.xml"]
    process = start("analyze", source, "-j", 2, *files, program=program)
    workers_of(process, 2)
    os.killpg(process.pid, number)
    assert "Traceback" not in process.communicate(timeout=300)[1]
    assert process.returncode == 128 + number
    assert_all_ended(process)
    assert sorted(tmp_path.iterdir()) == [source, target]
    assert target.read_text() == "old"


@on_linux
def test_a_closed_pipe_ends_the_run_quietly(tmp_path, program):
    (tmp_path / "in.jsonl").write_text("\n".join([*map(quick, range(2000)), ENDLESS]))
    process = start("analyze", tmp_path / "in.jsonl", program=program)
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(timeout=300), process.stderr.read()) == (141, "")
    assert_all_ended(process)


def test_lines_are_answered_while_the_input_is_still_open(program):
    process = start("analyze", "--timeout", 60, program=program)
    for k in range(3):
        print(quick(k), file=process.stdin, flush=True)
    assert [json.loads(process.stdout.readline())["exit"] for _ in range(3)] == [0, 0, 0]
    process.communicate(timeout=300)
    assert process.returncode == 0


def test_a_producer_that_stalls_in_mid_line_delays_no_timeout(program):
    process = start("analyze", "--timeout", 1, program=program)
    print(quick(1), quick(2), ENDLESS, '{"entries":', sep="\n", end="", file=process.stdin)
    process.stdin.flush()
    assert [json.loads(process.stdout.readline())["exit"] for _ in range(3)] == [0, 0, 3]
    assert json.loads(process.communicate('[["x"]]}', timeout=300)[0])["exit"] == 0


def test_two_inputs_never_share_a_file(tmp_path):
    names = ["one/m.json", "two/m.json", "two/m.toml", "two/M.txt", "two/m~2.json", "two/m.jsonl"]
    for k, name in enumerate(names, 1):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(quick(k))
    arguments = [*names, names[-1], "--output-dir", "out", "--format", "toml"]
    lines = lines_of(qtri("convert", *arguments, cwd=tmp_path).text)
    assert len({line["file"].lower() for line in lines}) == len(os.listdir(tmp_path / "out")) == 7
    for line in lines:
        assert line["output"]["entries"][0][0] in (tmp_path / line["file"]).read_text()
    assert (
        "choose another"
        in qtri("convert", "one", "--output-dir", "one", cwd=tmp_path, status=2).errors
    )


def test_junit_keeps_names_as_text(tmp_path):
    names = {'<a b="c">&]]>\x1b.txt': "[x]", "singular.txt": "[0]", "wrong.txt": "[x < 1]"}
    for name, text in names.items():
        (tmp_path / name).write_text(text)
    qtri("check", *names, "--junit", "report.xml", cwd=tmp_path, status=2)
    suite = ElementTree.parse(tmp_path / "report.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert suite[0].get("name") == '<a b="c">&]]>\\x1b.txt'
    assert [[part.tag for part in case] for case in suite] == [[], ["failure"], ["error"]]


def test_junit_names_differ_when_batches_are_joined(tmp_path):
    first = qtri("convert", stdin=f"{quick(1)}\n{quick(2)}").text
    mimic = json.dumps(lines_of(first)[0] | {"input": "<stdin>:1 (2)"})
    qtri("check", "--junit", tmp_path / "report.xml", stdin=first * 2 + mimic)
    names = [
        case.get("name") for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    ]
    assert names[:4] == ["<stdin>:1", "<stdin>:2", "<stdin>:1 (2)", "<stdin>:2 (2)"]
    assert len(set(names)) == 5


def test_standard_error_gives_the_first_reasons_unless_quiet():
    inputs = "\n".join([quick(1), *['{"entries": [[0]]}'] * 12])
    *reasons, more, count = qtri("check", stdin=inputs, status=1).errors.splitlines()
    assert [line.partition(": the check failed: regular")[0] for line in reasons] == [
        f"qtri: <stdin>:{k}" for k in range(2, 12)
    ]
    assert more.startswith("qtri: and 2 more")
    assert count == "qtri: 13 inputs: 1 ok, 12 answered no"
    assert qtri("check", "--quiet", stdin=inputs, status=1).errors == ""
