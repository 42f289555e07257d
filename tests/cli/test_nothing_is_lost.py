"""Outputs replace only what drivelife wrote, and Ctrl-C leaves nothing behind."""

import os
import signal
import subprocess
import sys

import pytest

import drivelife
from drivelife import files
from support import merged, write_project
from support.command import run
from support.models import NO_NOMINAL, PAIR

MINE = b"time [s],torque [Nm],speed [rpm]\n0,5,100\n1,-6,100\n2,5,100\n"
RECORDED = merged(PAIR, NO_NOMINAL, {"load": {"series": [{"file": "run*.csv"}]}})
SWEEP = "sweep project.toml load.torque=400:500:2 --plot"
WRITERS = {
    "r.html": "rate project.toml --report r.html",
    "r.md": "rate project.toml --report r.md",
    "r.csv": "rate project.toml --report r.csv",
    "p.svg": f"{SWEEP} p.svg",
    "p.png": f"{SWEEP} p.png",
    "p.pdf": f"{SWEEP} p.pdf",
    "type-c.csv": "spectrum recorded.toml --out .",
    "pinion-tooth-root.svg": "tooth-root project.toml pinion",
    "drivelife-demo.html": "demo",
}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_project(tmp_path, PAIR)
    write_project(tmp_path, RECORDED, "recorded.toml")
    (tmp_path / "run1.csv").write_bytes(MINE)


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_of_the_users_is_refused_before_the_work(tmp_path, monkeypatch, name):
    (tmp_path / name).write_bytes(MINE)
    monkeypatch.setattr(drivelife.Analysis, "spectra", property(lambda _: pytest.fail("too late")))
    before = sorted(tmp_path.iterdir())
    done = run(*WRITERS[name].split())
    assert done.status == 2 and name in done.err and "--force" in done.err
    assert (tmp_path / name).read_bytes() == MINE and sorted(tmp_path.iterdir()) == before


@pytest.mark.parametrize("name", list(WRITERS)[:-2])
def test_force_replaces_it_and_the_output_is_known_on_another_machine(tmp_path, monkeypatch, name):
    (tmp_path / name).write_bytes(MINE)
    assert run(*WRITERS[name].split(), "--force").status == 0
    assert (tmp_path / name).read_bytes() != MINE
    outputs = [name, *tmp_path.glob("type-*.csv")]
    files.check_outputs(outputs)
    monkeypatch.setenv("DRIVELIFE_CACHE", str(tmp_path / "elsewhere"))
    files.check_outputs(outputs)


def test_a_report_that_someone_has_added_to_is_kept(tmp_path):
    line, path = WRITERS["r.csv"].split(), tmp_path / "r.csv"
    assert run(*line).status == run(*line).status == 0
    path.write_bytes(path.read_bytes() + b"checked on Monday\n")
    assert "has been changed" in run(*line).err
    assert path.read_bytes().endswith(b"Monday\n")


@pytest.mark.parametrize("name", ["r.html", "r.md", "p.svg"])
def test_a_change_within_an_output_is_seen_on_another_machine(tmp_path, monkeypatch, name):
    line, path = WRITERS[name].split(), tmp_path / name
    assert run(*line).status == 0
    monkeypatch.setenv("DRIVELIFE_CACHE", str(tmp_path / "elsewhere"))
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    files.check_outputs([path])
    path.write_bytes(path.read_bytes().replace(b"pinion", b"pinion (checked)", 1))
    assert "has been changed" in run(*line).err and b"(checked)" in path.read_bytes()


def test_a_duty_table_is_not_taken_for_a_spectrum(tmp_path):
    head = b"torque [N m],speed [rpm],share\n"
    for name, row in (("type-a.csv", b"500,1000,1\n"), ("duty.csv", b"500.0,1000.0,1.0\n")):
        (tmp_path / name).write_bytes(head + row)
        with pytest.raises(drivelife.InputError, match="--force"):
            files.check_outputs([name])


def test_no_file_is_written_if_one_cannot_be(tmp_path):
    for second in ("run1.csv", "run1.csv/below.csv"):
        assert run("rate", "project.toml", "--report", "r.md", "--report", second).status == 2
        assert len(list(tmp_path.iterdir())) == 3


def test_force_never_replaces_an_input(tmp_path):
    assert "is an input" in run("rate", "recorded.toml", "--report", "run1.csv", "--force").err
    assert (tmp_path / "run1.csv").read_bytes() == MINE


def test_any_format_is_served_and_write_still_replaces_anything(tmp_path):
    path = tmp_path / "report.acme"
    for content in (b"\0first", b"\0second"):
        files.write_outputs({path: content})
    assert path.read_bytes() == b"\0second"
    files.write("run1.csv", "as a plugin of 0.1.0 does")
    assert (tmp_path / "run1.csv").read_bytes().startswith(b"as a plugin")


# Each makes the process send Ctrl-C to its own group, as a terminal would, at one moment.
MOMENTS = {
    "first imports": "on('import', 'numpy')",
    "loading plugins": "on('open', 'entry_points.txt')",
    "half-written file": "on('os.rename', '.partial')",
    "exit": "atexit.register(press)",
    "workers": "threading.Thread(target=with_workers, daemon=True).start()",
}
SCRIPT = """
import atexit, multiprocessing, os, signal, sys, threading, time
import drivelife_cli

def press():
    try:
        os.killpg(0, signal.SIGINT)
        time.sleep(60)
    except KeyboardInterrupt:
        print("swallowed, as some libraries do", file=sys.stderr)

def on(event, text):
    sys.addaudithook(lambda name, args: name == event and str(args[0]).endswith(text) and press())

def with_workers():
    while len(multiprocessing.active_children()) < 2:
        time.sleep(0.01)
    time.sleep(0.1)
    press()

{moment}
sys.exit(drivelife_cli.main())
"""


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
@pytest.mark.parametrize("moment", MOMENTS)
def test_ctrl_c_is_quiet(tmp_path, moment):
    (tmp_path / "run2.csv").write_bytes(MINE)
    line = "recorded.toml --jobs 2 --no-cache" if moment == "workers" else "project.toml"
    script = SCRIPT.format(moment=MOMENTS[moment])
    done = subprocess.run(
        [sys.executable, "-c", script, "rate", *line.split(), "--report", "r.csv"],
        capture_output=True,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert done.returncode == 130
    assert [line for line in done.stderr.splitlines() if not line.startswith("warning: ")] == []
    assert not list(tmp_path.glob(".*"))
    assert (tmp_path / "r.csv").exists() == (moment == "exit")
