"""``drivelife spectrum``: what it shows, and that its files rate as the record does."""

import csv
import json

import numpy as np
import pytest
from counting.drives import IDLER, noise, safeties

import drivelife
from drivelife.plugin import Example
from drivelife.spectra import Duty
from drivelife_counting import _files
from support import merged, plugins, write_project
from support.command import run
from support.models import NO_NOMINAL, PAIR

HEAD = "time [s],torque [N m],speed [rpm]"


def write_record(path, torque, speed, step=0.05, head=HEAD):
    columns = np.broadcast_arrays(np.arange(len(torque)) * step, torque, speed)
    np.savetxt(path, np.transpose(columns), "%.10g", ",", header=head, comments="")
    return path


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def rated(path, **changes):
    return safeties(drivelife.Analysis(drivelife.load(path, plugins=plugins(), changes=changes)))


def read_back(project, folder, kinds="abc"):
    load = drivelife.load(project, plugins=plugins()).load
    names = [str(folder / f"type-{kind}.csv") for kind in kinds]
    return rated(
        project, load={"shaft": load.shaft, "output": dict(load.output), "spectrum": names}
    )


@pytest.fixture
def reversing(tmp_path):
    write_record(tmp_path / "run.csv", 300 * noise(1, 200, 9), 700 * noise(2, 200, 50))

    def project(tables=IDLER, *changes):
        load = {"load": {"series": [{"file": "run.csv"}]}}
        return write_project(tmp_path, merged(tables, NO_NOMINAL, load, *changes))

    return project


def test_type_a_has_no_negative_zero():
    duty = Duty(np.array([5.0, -0.0]), np.array([9.0, -0.0]), np.array([1.0, -0.0]))
    assert "-0.0" not in _files.type_a(duty, [])


def test_a_record_gives_types_a_and_b(tmp_path):
    record = write_record(tmp_path / "run.csv", [0, 10, 2, 8, -20, 0], 600, step=1)
    done = run("spectrum", record, "--out", tmp_path / "out", "--classes", 3)
    assert (done.status, done.err) == (0, "")
    assert "one pass of 5 s; the residue is closed by repetition" in done.out
    assert "Type B: 2 rainflow cycles" in done.out
    assert sorted(p.name for p in (tmp_path / "out").iterdir()) == ["type-a.csv", "type-b.csv"]
    cycles = [list(map(float, row.values())) for row in rows_of(tmp_path / "out/type-b.csv")]
    # T_high, T_low, cycles an hour, and the ratios of axial load, bending, torsion and shear
    expected = [[-20, 10, 720, -0.5, -1, -0.5, -1], [8, 2, 720, 0.25, -1, 0.25, -1]]
    assert np.array(cycles) == pytest.approx(np.array(expected))

    data = run("spectrum", record, "--out", tmp_path, "--classes", 3, "--json").data
    assert np.array(data["A"]["values"]) == pytest.approx(np.array([[1], [0], [4]]))
    assert np.array(data["B"]["values"]) == pytest.approx(np.array([[0] * 3, [0] * 3, [1, 0, 1]]))
    half = run("spectrum", record, "--out", tmp_path, "--residue", "half", "--json").data
    assert (half["residue"], half["B"]["cycles"]) == ("half", pytest.approx(2.5))


def test_a_record_takes_channels_and_units_and_passes_on_its_warnings(tmp_path):
    record = write_record(tmp_path / "run.csv", [1, 2, np.nan, 3, 1], 10, head="t,a,b")
    options = ["--time", "t", "--torque", "a", "--speed", "b", "--time-unit", "s"]
    options += ["--torque-unit", "kN m", "--speed-unit", "rpm", "--out", tmp_path, "--json"]
    assert run("spectrum", record, *options).status == 2
    done = run("spectrum", record, *options, "--skip-gaps")
    assert done.data["A"]["rows"][-1] == 3000
    assert "skipped" in done.err


def test_a_glob_is_added_up(tmp_path):
    for number in range(3):
        write_record(tmp_path / f"run{number}.csv", [0, 5, 0], 10, step=1)
    data = run("spectrum", tmp_path / "run*.csv", "--out", tmp_path, "--json").data
    assert (data["hours"] * 3600, data["B"]["cycles"]) == pytest.approx((6, 3))


def test_the_bundled_reducer_rates_alike_from_its_files(tmp_path):
    for name, content in plugins().get(Example, "reducer").files().items():
        (tmp_path / name).write_bytes(content)
    done = run("spectrum", tmp_path, "--out", tmp_path / "out")
    assert done.status == 0
    assert "Type C, wheel3" in done.out
    assert len(json.loads(done.out.rpartition("spectrum = ")[2])) == 3
    assert read_back(tmp_path, tmp_path / "out") == pytest.approx(rated(tmp_path), rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "kinds"),
    [
        ({"counting": {"teeth": "worst"}}, "abc"),
        ({"counting": {"variant": "simple"}}, "a"),
        ({"load": {"power_direction": "out", "torque_sign": "driving"}}, "abc"),
        ({"load": {"series": [{"file": "run.csv", "hours": 50}]}}, "abc"),
    ],
    ids=["worst tooth", "simple variant", "other signs", "standstill"],
)
def test_files_read_back_in(reversing, tmp_path, changes, kinds):
    project = reversing(IDLER, changes)
    done = run("spectrum", project, "--out", tmp_path, "--json")
    assert list(done.data["files"]) == list(kinds.upper())
    assert read_back(project, tmp_path, kinds) == pytest.approx(rated(project), rel=1e-9)


def test_a_nominal_load_keeps_its_application_factor(tmp_path):
    project = write_project(tmp_path, merged(PAIR, {"load": {"application_factor": 1.5}}))
    assert "application factor of 1.5" in run("spectrum", project, "--out", tmp_path).err
    row = rows_of(tmp_path / "type-a.csv")[0]
    assert list(row.values())[:3] == ["750.0", "1000.0", "1.0"]


@pytest.mark.parametrize("standard", ["iso", "agma"])
def test_every_bin_has_the_y_m_that_the_rating_uses(reversing, tmp_path, standard):
    project = reversing(IDLER, {"standard": standard})
    write_record(tmp_path / "run.csv", 300 * noise(1, 200, 9), 900 + 200 * noise(2, 200, 50))
    run("spectrum", project, "--out", tmp_path)
    analysis = drivelife.Analysis(drivelife.load(project, plugins=plugins()))
    (method, *_), rows = analysis.methods("idler"), rows_of(tmp_path / "type-c.csv")
    used = np.concatenate(
        [
            s.mean_stress_factor
            for s in method.prove(analysis.case("idler", method), "bending").spectra
        ]
    )
    written = [sorted(float(r[f"Y_M_{i}"]) for r in rows if r["gear"] == "idler") for i in (0, 1)]
    assert any(side == pytest.approx(sorted(used), abs=1e-4) for side in written)
    assert len(set(written[0])) > 10


def test_names_stay_text_and_a_spreadsheet_may_save_the_files(reversing, tmp_path):
    name = "=Rad ä;-1"
    gears = {"pinion": None, name: PAIR["gears"]["pinion"]}
    project = reversing(PAIR, {"gears": gears, "meshes": {"stage": {"gears": [name, "wheel"]}}})
    run("spectrum", project, "--out", tmp_path)
    assert {row["gear"] for row in rows_of(tmp_path / "type-c.csv")} == {"'=Rad ä;'-1", "wheel"}
    for kind, encoding, separator in (("b", "utf-16", "\t"), ("c", "cp1252", ";")):
        path = tmp_path / f"type-{kind}.csv"
        rows = rows_of(path)
        with path.open("w", encoding=encoding, newline="") as file:
            cells = [[cell.replace(".", ",") for cell in row.values()] for row in rows]
            csv.writer(file, delimiter=separator).writerows([rows[0], *cells, [""] * 3])
    assert read_back(project, tmp_path) == pytest.approx(rated(project), rel=1e-9)


@pytest.mark.parametrize(
    ("kind", "row", "message"),
    [
        ("b", "1,x,1,0,0,0,0", r"line 2, column 'T_low \[N m\]': is not a number"),
        ("b", "1,0,-1,0,0,0,0", "line 2, .*is below 0"),
        ("b", "1,0,nan,0,0,0,0", "is not a number"),
        ("b", "1,0,1", "line 2: has 3 cells"),
        ("b", "1,5,0,5,1,0,0,0,0", "line 2: has 9 cells"),
        ("c", "pinion,,,5,5,,,,1,,", "column 'mesh_0': is empty"),
        ("c", "pinion,1,stage,5,5,,,,1,,\npinion,,stage,5,5,,,,1,,", "line 3, column 'tooth'"),
        ("c", "pinion,,other,5,5,,,,1,,", "meshes that this project does not have"),
    ],
)
def test_damaged_files_are_refused(reversing, tmp_path, kind, row, message):
    project, path = reversing(PAIR), tmp_path / f"type-{kind}.csv"
    run("spectrum", project, "--out", tmp_path)
    head = path.read_text(encoding="utf-8").splitlines()[0]
    path.write_text(f"{head}\n{row}\n", encoding="utf-8")
    with pytest.raises(drivelife.InputError, match=rf"type-{kind}\.csv: .*{message}"):
        read_back(project, tmp_path)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("run.csv", ["--type", "C"], "type C needs a project"),
        ("run.csv", ["--type", "D"], "--type"),
        ("run.csv", ["--classes", "0"], "classes"),
        ("run.csv", ["--residue", "whole"], "residue"),
        ("run.csv", ["--torque", "Md"], "Md"),
        ("none.csv", [], "none.csv"),
        ("project.toml", ["--torque", "T"], "[[load.series]]"),
    ],
)
def test_bad_input_writes_nothing(reversing, tmp_path, source, options, message):
    reversing()
    done = run("spectrum", tmp_path / source, "--out", tmp_path / "out", *options)
    assert (done.status, message in done.err) == (2, True), done.err
    assert not (tmp_path / "out").exists()


def test_an_input_is_never_overwritten(tmp_path):
    record = write_record(tmp_path / "type-a.csv", [1, 2, 1], 10)
    before = record.read_bytes()
    done = run("spectrum", record, "--out", tmp_path)
    assert (done.status, record.read_bytes()) == (2, before)


def test_a_steady_record_that_stands_still_has_no_cycles(reversing, tmp_path):
    project = reversing(PAIR)
    write_record(tmp_path / "run.csv", [50, 50], 0)
    done = run("spectrum", project, "--out", tmp_path)
    assert (done.status, "Type B: no cycles" in done.out) == (0, True), done.err
    assert [set(row.values()) for row in rows_of(tmp_path / "type-b.csv")] == [{"0.0"}]
    assert rows_of(tmp_path / "type-c.csv") == []
    assert read_back(project, tmp_path) == pytest.approx(rated(project), rel=1e-9)


def test_blank_lines_and_spaces_around_cells_mean_nothing(reversing, tmp_path):
    project = reversing(PAIR)
    run("spectrum", project, "--out", tmp_path)
    for path in tmp_path.glob("type-[bc].csv"):
        text = path.read_text(encoding="utf-8")
        path.write_text(text.replace(",", " , ").replace("\n", " \n \t \n"), encoding="utf-8")
    assert read_back(project, tmp_path) == pytest.approx(rated(project), rel=1e-9)


@pytest.mark.parametrize("kind", "bc")
def test_a_file_that_has_lost_its_rows_counts_as_not_given(reversing, tmp_path, kind):
    project, path = reversing(PAIR), tmp_path / f"type-{kind}.csv"
    run("spectrum", project, "--out", tmp_path)
    head = path.read_text(encoding="utf-8").splitlines()[0]
    path.write_text(f"{head}\n", encoding="utf-8")
    assert read_back(project, tmp_path) == read_back(project, tmp_path, "abc".replace(kind, ""))
    # No release has written this header without rows.
    path.write_text(head.replace("[1/h]", "[1/h],count in the life"), encoding="utf-8")
    with pytest.raises(drivelife.InputError, match="has a header and no rows"):
        read_back(project, tmp_path)


@pytest.mark.parametrize(
    ("name", "encoding"), [("шестерня", "cp1251"), ("歯車", "cp932"), ("koło", "cp1250")]
)
def test_a_name_in_another_code_page_is_refused_with_the_remedy(
    reversing, tmp_path, name, encoding
):
    gears = {"pinion": None, name: PAIR["gears"]["pinion"]}
    project = reversing(PAIR, {"gears": gears, "meshes": {"stage": {"gears": [name, "wheel"]}}})
    run("spectrum", project, "--out", tmp_path)
    path = tmp_path / "type-c.csv"
    path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    with pytest.raises(drivelife.InputError, match=r"(?s)column 'gear': is not UTF-8.*CSV UTF-8"):
        read_back(project, tmp_path)
