"""A load rates alike however it was logged, by ISO 6336 with all load factors set to 1.

The stress is then in proportion to the torque, so the cycles of the worst tooth can be counted by
hand. Each test states them as a nominal load or a table that has as many, or as another record.
"""

import attrs
import numpy as np
import pytest
from counting.drives import noise, periodic, safeties

import drivelife
from support import merged, plugins, write_project
from support.command import run

HEAD = "time [s],torque [N m],speed [rpm]"
GEAR = {
    "material": "steel",
    "module": 4,
    "face_width": 40,
    "accuracy": 6,
    "flank_roughness": 4,
    "root_roughness": 16,
}
STEEL = {"kind": "case-hardened", "quality": "MQ", "hardness": "60 HRC", "core_hardness": "32 HRC"}
PAIR = {
    "format": 1,
    "life": 20_000,
    "standard": "iso",
    "load": {"shaft": "output", "output": "input"},
    "lubricant": {"viscosity_40": 220},
    "options": {"iso6336": dict.fromkeys(["K_V", "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha"], 1)},
    "materials": {"steel": STEEL},
    "shafts": {"input": {}, "output": {}},
    "gears": {
        "pinion": {**GEAR, "shaft": "input", "teeth": 20},
        "wheel": {**GEAR, "shaft": "output", "teeth": 100},
    },
    "meshes": {"stage": {"gears": ["pinion", "wheel"]}},
}
IDLER = {
    "shafts": {"middle": {}},
    "gears": {"idler": {**GEAR, "shaft": "middle", "teeth": 60}, "wheel": {"teeth": 60}},
    "meshes": {"stage": {"gears": ["pinion", "idler"]}, "second": {"gears": ["idler", "wheel"]}},
}
WORST = {"counting": {"teeth": "worst"}}
ROOT, FLANK = ("wheel", "bending"), ("wheel", "pitting")


class Bench:
    def __init__(self, folder):
        self.folder = folder

    def write(self, name, time, torque, speed):
        columns = np.transpose(np.broadcast_arrays(time, torque, speed))
        np.savetxt(self.folder / name, columns, "%.12g", ",", header=HEAD, comments="")
        return {"file": name}

    def record(self, name, seconds, step, load, **keys):
        time = np.arange(round(seconds / step) + 1) * step
        return self.write(name, time, *load(time)) | keys

    def project(self, *changes, **load):
        return write_project(self.folder, merged(PAIR, {"load": load}, *changes))

    def analysis(self, *changes, resources=None, **load):
        project = drivelife.load(self.project(*changes, **load), plugins=plugins())
        return drivelife.Analysis(project, resources)

    def rated(self, *changes, **load):
        return safeties(self.analysis(*changes, **load))

    def export(self, *changes, **load):
        done = run("spectrum", self.project(*changes, **load), "--out", self.folder, "--json")
        assert done.status == 0, done.err
        return [f"type-{kind.lower()}.csv" for kind in done.data["files"]]


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def roots(found):
    return {key: value for key, value in found.items() if key[1] == "bending"}


def bins(*rows):
    return [dict(zip(("torque", "speed", "share"), row, strict=True)) for row in rows]


def shuttle(time):
    sign = np.where((time + 0.005) % 8 < 4, 1, -1)
    return 8000 * sign, 61.3 * sign


def rocking(degrees):
    return lambda time: (11_000, degrees * np.pi / 6 * np.cos(np.pi * time))


@pytest.mark.parametrize("counting", [{}, {"teeth": "worst"}, {"residue": "half"}], ids=str)
@pytest.mark.parametrize(
    ("seconds", "step"), [(10, 0.5), (0.02, 0.01), (0.4, 0.1), (47.3, 0.1), (10, 2e-4)]
)
def test_a_constant_record_of_any_length_rates_as_its_nominal_load(bench, seconds, step, counting):
    series = [bench.record("run.csv", seconds, step, lambda t: (5000, 2))]
    found = bench.rated(IDLER, {"counting": counting}, series=series)
    assert found == pytest.approx(bench.rated(IDLER, torque=5000, speed=2), rel=1e-3)
    assert found["idler", "bending"] == pytest.approx(1.03, abs=0.005)


@pytest.mark.parametrize("stated", [{"reversals": 18e6}, {"load_changes": 18e6}, {}], ids=str)
def test_a_shuttle_reverses_also_between_its_files(bench, stated):
    """Every 4 s, or 18e6 times. That is also the most that passes of 4 s allow."""
    series = [
        bench.record("forward.csv", 4, 0.5, lambda t: (8000, 61.3), share=0.5),
        bench.record("backward.csv", 4, 0.5, lambda t: (-8000, -61.3), share=0.5),
    ]
    analysis = bench.analysis(series=series, **stated)
    table = bench.rated(bins=bins((8000, 61.3, 0.5), (-8000, -61.3, 0.5)), reversals=18e6)
    whole = bench.rated(series=[bench.record("both.csv", 8, 0.01, shuttle)])
    assert safeties(analysis) == pytest.approx(table, rel=1e-3)
    assert whole == pytest.approx(table, rel=1e-3)
    assert table["pinion", "bending"] == pytest.approx(0.99, abs=0.005)
    swings = analysis.spectra.torque_cycles
    assert (swings.low, swings.high, swings.count) == pytest.approx((-8000, 8000, 9e6))
    assert ["worst one" in warning for warning in analysis.load_warnings] == [True] * (not stated)


def test_fewer_stated_reversals_replace_the_worst_order(bench):
    series = [bench.record(f"{t}.csv", 4, 0.5, lambda _, t=t: (t, 600)) for t in (8000, -8000)]
    analysis = bench.analysis(series=series, reversals=1e5)
    table = bench.rated(bins=bins((8000, 600, 0.5), (-8000, 600, 0.5)), reversals=1e5)
    assert safeties(analysis) == pytest.approx(table, rel=1e-4)
    assert analysis.spectra.torque_cycles.count.sum() == pytest.approx(5e4)


def test_stated_reversals_make_up_those_that_a_record_lacks(bench):
    series = [bench.record("run.csv", 8, 0.01, lambda t: (shuttle(t)[0], 600))]
    table = bench.rated(bins=bins((8000, 600, 0.5), (-8000, 600, 0.5)), reversals=9e7)
    assert bench.rated(series=series, reversals=9e7) == pytest.approx(table, rel=1e-3)
    assert "the records hold more" in bench.analysis(series=series, reversals=9).load_warnings[0]


@pytest.mark.parametrize(("changes", "cycles"), [(None, 1.8e6), (1000, 500), (1e7, 5e6)])
def test_steps_of_load_between_records_reach_the_shafts(bench, changes, cycles):
    """The rarer record is played 1.8e6 times, and each time can lie between two of the other."""
    series = [
        bench.record("high.csv", 4, 1, lambda t: (9000, 60), share=0.1),
        bench.record("low.csv", 4, 1, lambda t: (1000, 60)),
    ]
    swings = bench.analysis(series=series, load_changes=changes).spectra.torque_cycles
    assert (swings.low, swings.high, swings.count) == pytest.approx((1000, 9000, cycles))


@pytest.mark.parametrize("speed", [0, 3, 61.3])
@pytest.mark.parametrize("mean", [0, 20_000])
def test_copies_of_a_record_rate_as_it_does(bench, speed, mean):
    for name in "abc":
        bench.write(f"{name}.csv", np.arange(50) / 10, mean + 6000 * noise(1, 50, 9), speed)
    one, three = (bench.analysis(series=[{"file": file}]) for file in ("a.csv", "?.csv"))
    assert safeties(three) == pytest.approx(safeties(one), rel=1e-3)
    assert not three.load_warnings


@pytest.mark.parametrize("counting", [{}, WORST], ids=["mean", "worst"])
@pytest.mark.parametrize("degrees", [10, 2.5, 1, 0.3])
def test_a_rocking_gear_is_rated_by_the_teeth_that_mesh(bench, degrees, counting):
    """The worst tooth meshes twice in 2 s, as one of a wheel at 60 rpm does."""
    found = bench.rated(counting, series=[bench.record("run.csv", 2, 0.002, rocking(degrees))])
    assert found[ROOT] == pytest.approx(bench.rated(torque=11_000, speed=60)[ROOT], rel=1e-4)
    assert found[ROOT] == pytest.approx(0.99, abs=0.005)
    assert found[FLANK] == pytest.approx(0.735, abs=0.007)  # by the speed, through Z_v


def test_rocking_is_seen_in_a_record_that_ends_in_mid_stroke_and_in_a_table(bench):
    expected = bench.rated(torque=11_000, speed=60)[ROOT]
    cut = bench.rated(series=[bench.record("run.csv", 4.6, 0.002, rocking(10))])
    assert cut[ROOT] == pytest.approx(expected, rel=0.005)
    strokes = [bench.record(f"{n}.csv", 1, 0.5, lambda t, n=n: (11_000, n)) for n in (3, -3)]
    assert bench.rated(series=strokes)[ROOT] == pytest.approx(expected, rel=1e-4)
    table = bench.analysis(bins=bins((11_000, 3, 0.5), (11_000, -3, 0.5)), reversals=72e6)
    assert safeties(table)[ROOT] == pytest.approx(expected, rel=1e-4)
    assert not table.load_warnings
    unsaid = bench.analysis(bins=bins((11_000, 3, 0.5), (11_000, -3, 0.5))).result
    assert "to and fro" in " ".join(unsaid.check(*FLANK).warnings)


def test_copies_of_a_rocking_record_keep_the_teeth_at_both_ends(bench):
    """Against a spring, the teeth in the middle alternate and those at the ends bear the most."""
    for name in ("a.csv", "b.csv"):
        bench.record(
            name,
            2,
            0.002,
            lambda t: (9000 * np.sin(np.pi * t) + 1000 * np.cos(np.pi * t), rocking(10)(t)[1]),
        )
    one, two = (bench.rated(series=[{"file": file}]) for file in ("a.csv", "?.csv"))
    assert two == pytest.approx(one, rel=1e-3)


def test_a_steady_torque_on_a_gear_that_creeps_in_steps(bench):
    series = [bench.write("run.csv", np.arange(5) / 100, 5000, [0, 0.3, 0.1, 0, 0])]
    found, nominal = bench.rated(IDLER, series=series), bench.rated(IDLER, torque=5000, speed=0.1)
    assert roots(found) == pytest.approx(roots(nominal), rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_worst_tooth_of_a_campaign_is_never_better_than_the_mean(bench, seed):
    series = [
        bench.write(f"{i}.csv", np.arange(20) / 50, 5000 * noise(seed + i, 20, 9), speed)
        for i, speed in enumerate([3, -40 * seed])
    ]
    mean, worst = (bench.rated(IDLER, counting, series=series) for counting in ({}, WORST))
    assert all(worst[key] <= mean[key] * (1 + 1e-9) for key in mean)


def test_noise_in_the_speed_of_a_parked_gear_does_no_damage(bench):
    series = [bench.record("run.csv", 20, 0.01, lambda t: (11_000, 0.01 * noise(2, len(t))))]
    assert bench.rated(series=series)[ROOT] > 1.5 * bench.rated(torque=11_000, speed=60)[ROOT]


@pytest.mark.parametrize("counting", [{}, WORST], ids=["mean", "worst"])
@pytest.mark.parametrize("speed", [60, 61.3])
def test_swings_at_rest_fall_on_one_tooth(bench, speed, counting):
    """In 40 s, it meshes 20 times at 6500 N·m and bears 20 swings of 13 500."""

    def load(t):
        return np.where(t < 20, 6500, 6750 - 6750 * np.cos(2 * np.pi * t)), speed * (t < 20)

    found = bench.rated(counting, series=[bench.record("run.csv", 40, 0.01, load)])
    table = bench.rated(bins=bins((6500, 60, 0.5), (13_500, 60, 0.5)))
    assert found[ROOT] == pytest.approx(table[ROOT], rel=1e-3)
    assert found[ROOT] == pytest.approx(0.82, abs=0.005)
    assert found[FLANK] < table[FLANK]


def test_an_indexing_gear_shares_its_holds_among_its_stations(bench):
    """A tenth of a turn and one blow each second: a tooth has at most a tenth of the blows."""
    torque = np.repeat([1000, 13_500, 1000], [60, 30, 10])
    record = periodic([torque, np.repeat([12, 0], 50)], 1)
    found = bench.rated(series=[bench.write("run.csv", np.arange(101) / 100, *record)])
    assert found[ROOT] == pytest.approx(bench.rated(torque=13_500, speed=6)[ROOT], rel=1e-3)


@pytest.mark.parametrize("sense", [1, -1])
def test_a_tooth_that_brakes_and_starts_at_a_station_is_bent_both_ways(bench, sense):
    """A tenth of a turn each second. The same tooth stops every tenth time: 7.2e6 cycles."""
    torque, speed = np.repeat([9000, -9000, 0], [25, 25, 50]), np.repeat([12, 0], 50)
    record = periodic([sense * torque, sense * speed], 1)
    found = bench.rated(series=[bench.write("run.csv", np.arange(101) / 100, *record)])
    table = bench.rated(bins=bins((9000, 12, 0.5), (-9000, 12, 0.5)), reversals=2 * 7.2e6)
    assert found[ROOT] == pytest.approx(table[ROOT], rel=5e-3)


@pytest.mark.parametrize("tables", [{}, IDLER], ids=["pair", "idler"])
def test_a_table_reverses_also_into_a_torque_at_rest(bench, tables):
    """1e6 loads at rest on one tooth: as many as 1e6 revolutions give it."""
    load = {"reversals": 2e6}
    found = bench.rated(tables, bins=bins((8000, 60, 0.9), (-13_000, 0, 0.1)), **load)
    turning = bench.rated(tables, bins=bins((8000, 60, 0.9), (-13_000, 1e6 / 1.2e5, 0.1)), **load)
    assert found[ROOT] == pytest.approx(turning[ROOT], rel=1e-6)
    if not tables:
        table = bench.analysis(bins=bins((8000, 60, 0.9), (-13_000, 0, 0.1)), **load)
        assert table.result.check(*ROOT).life == pytest.approx(4090, rel=1e-3)


def test_a_table_counts_its_holds_by_its_changes_of_load_or_warns(bench):
    table = bins((8000, 60, 0.9), (13_000, 0, 0.1))
    turning = bench.rated(bins=bins((8000, 60, 0.9), (13_000, 1e6 / 1.2e5, 0.1)))
    assert bench.rated(bins=table, load_changes=2e6)[ROOT] == pytest.approx(turning[ROOT])
    assert "acts at rest" in " ".join(bench.analysis(bins=table).result.check(*ROOT).warnings)


@pytest.mark.parametrize("speed", [0, 0.001], ids=["at rest", "with an offset"])
def test_a_parked_record_is_a_part_of_a_campaign(bench, speed):
    """In 2000 h, one tooth bears 3.6e6 cycles of ±14 000 N·m, which outweigh all the running."""
    series = [
        bench.record("running.csv", 20, 0.01, lambda t: (5000, 61.3), share=0.9),
        bench.record(
            "parked.csv", 2, 0.01, lambda t: (14_000 * np.sin(np.pi * t), speed), share=0.1
        ),
    ]
    analysis = bench.analysis(series=series)
    table = bench.rated(bins=bins((14_000, 6, 0.5), (-14_000, 6, 0.5)), reversals=7.2e6)
    assert safeties(analysis)[ROOT] == pytest.approx(table[ROOT], rel=1e-3)
    swings = analysis.spectra.torque_cycles
    assert swings.count[swings.high - swings.low > 27_999].sum() == pytest.approx(3.6e6)


@pytest.mark.parametrize("speed", [0, 0.001], ids=["at rest", "with an offset"])
def test_a_steady_torque_at_rest_is_a_load_each_time_that_it_comes(bench, speed):
    series = [
        bench.record("running.csv", 20, 1, lambda t: (8000, 60), share=0.9),
        bench.record("parked.csv", 7.2, 0.1, lambda t: (-13_000, speed), share=0.1),
    ]
    table = bench.rated(bins=bins((8000, 60, 0.9), (-13_000, 0, 0.1)), reversals=2e6)
    for stated in ({}, {"reversals": 2e6}):
        assert bench.rated(series=series, **stated)[ROOT] == pytest.approx(table[ROOT], rel=1e-4)


def test_a_parked_tooth_swings_from_the_peak_of_one_file_to_the_trough_of_another(bench):
    """Cut at its zeros, the record has a file with the peak and another with the trough."""
    torque = np.array([0, 9000, -1000, 0, 1000, -9000, 0])
    whole = bench.rated(series=[bench.write("whole.csv", np.arange(7), torque, 0)])
    series = [bench.write(f"{i}.csv", np.arange(4), torque[i : i + 4], 0) for i in (0, 3)]
    assert roots(bench.rated(series=series)) == pytest.approx(roots(whole), rel=2e-3)


def test_a_load_that_never_turns_is_warned_of(bench):
    result = bench.analysis(series=[bench.record("run.csv", 2, 1, lambda t: (5000, 0))]).result
    assert any("never turns" in warning for warning in result.warnings)


def test_swings_within_a_contact_are_rated_also_from_the_files(bench):
    """A pitch takes 2.1 swings. One tooth bearing them all gives 0.84; load sharing, about 0.97."""
    series = [bench.record("run.csv", 30, 0.002, lambda t: (4000 + 8000 * np.sin(44.6 * t), 2.03))]
    found = bench.rated(series=series)
    speed = 2 * 44.6 / (2 * np.pi) * 60 / 100
    table = bins((12_000, speed, 0.5), (-4000, speed, 0.5))
    assert found[ROOT] == pytest.approx(bench.rated(bins=table, reversals=1e9)[ROOT], rel=0.03)
    files = bench.analysis(spectrum=bench.export(series=series))
    assert safeties(files) == pytest.approx(found, rel=1e-9)
    assert not files.load_warnings


def test_files_whose_teeth_lack_the_swings_are_warned_of(bench):
    """As 0.1.0 wrote them: type C has one load for each meshing."""
    steady = bench.export(series=[bench.record("run.csv", 30, 1, lambda t: (12_000, 2.03))])
    swings = "T_high [N m],T_low [N m],count [1/h]\n12000,-4000,25560\n"
    (bench.folder / "type-b.csv").write_text(swings, encoding="utf-8")
    assert "'pinion', 'wheel' are overrated" in bench.analysis(spectrum=steady).load_warnings[0]


@pytest.mark.parametrize("life", [2000, 20_000, 300_000])
@pytest.mark.parametrize("weight", [{"repeats": 20_000}, {"hours": 100}], ids=str)
@pytest.mark.parametrize("more", [{}, {"reversals": 1e6}, {"load_changes": 1000}], ids=str)
def test_exported_events_keep_their_number_in_another_life(bench, life, weight, more):
    if "repeats" in weight and "load_changes" in more:
        weight = {"repeats": 500}  # each makes two changes
    series = [
        bench.record("running.csv", 20, 0.1, lambda t: (5000 + 2000 * np.sin(t), 61.3)),
        bench.record("event.csv", 19.9, 0.1, lambda t: (16_000 * np.sin(t), 61.3), **weight),
    ]
    spectrum = bench.export(series=series, **more)
    records = bench.analysis({"life": life}, series=series, **more)
    files = bench.analysis({"life": life}, spectrum=spectrum, **more)
    assert safeties(files) == pytest.approx(safeties(records), rel=2e-3)
    damages = [
        c.count @ (c.high - c.low) ** 5 for c in (a.spectra.torque_cycles for a in (files, records))
    ]
    assert damages[0] == pytest.approx(damages[1], rel=0.01)
    assert any("for a life of 20000 h" in w for w in files.load_warnings) == bool(more)


def test_an_exported_table_keeps_its_hours(bench):
    table = [{"torque": 5000, "speed": 60, "share": 1}, {"torque": 12_000, "speed": 60, "hours": 9}]
    short = {"life": 100}
    found = bench.rated(short, spectrum=bench.export(bins=table))
    assert found == pytest.approx(bench.rated(short, bins=table), rel=1e-9)


def test_exported_spectra_keep_the_warnings(bench):
    series = [
        bench.write("=run.csv", [0, 1, 1, 2, 3], [1, 2, 3, np.nan, 4], 61) | {"skip_gaps": True}
    ]
    warnings = bench.analysis(series=series).load_warnings
    kept = bench.analysis(spectrum=bench.export(series=series)).load_warnings
    assert len(warnings) == 2
    assert kept == tuple(f"type-a.csv: {warning}" for warning in warnings)


RUN = np.arange(1201) / 100, 7000 * noise(3, 1201, 200), 20 + 40 * noise(4, 1201, 300)


def cut(bench, *, restart=False, twice=False):
    """RUN as run1 to run12."""
    for number, start in enumerate(range(0, 1200, 100), 1):
        time, *load = (values[start : start + 100 + (twice or number == 12)] for values in RUN)
        bench.write(f"run{number}.csv", time - restart * time[0], *load)
    return [{"file": "run*.csv", "continuous": True}]


@pytest.mark.parametrize("twice", [False, True], ids=["cut between samples", "cut at a sample"])
@pytest.mark.parametrize("restart", [False, True], ids=["time goes on", "time restarts"])
def test_continuous_files_rate_as_the_whole_record(bench, restart, twice):
    analysis = bench.analysis(series=cut(bench, restart=restart, twice=twice))
    whole = bench.rated(series=[bench.write("whole.csv", *RUN)])
    assert safeties(analysis) == pytest.approx(whole, rel=1e-6)
    (record,) = analysis.result.records
    assert (record.samples, record.seconds) == (1201, pytest.approx(12))
    assert {f"run{number}.csv" for number in range(1, 13)} <= set(analysis.result.inputs)
    assert all("the heaviest loads of 'wheel'" in w for w in analysis.load_warnings)  # it rocks


def test_continuous_files_in_the_cache_and_in_other_processes(bench):
    series = [*cut(bench), bench.write("other.csv", *RUN)]
    resources = drivelife.Resources(cache=bench.folder / "cache")

    def counted(**changes):
        analysis = bench.analysis(series=series, resources=attrs.evolve(resources, **changes))
        return attrs.asdict(analysis.spectra), dict(analysis.inputs)

    first = counted(jobs=2)
    np.testing.assert_equal(counted(), first)
    np.testing.assert_equal(counted(cache=None), first)
    bench.write("run7.csv", RUN[0][600:700], 99_000, 20)
    assert counted()[0]["duty"]["torque"].max() == pytest.approx(99_000)


def test_a_fault_in_continuous_files_names_its_file(bench):
    series = cut(bench)
    bench.write("run11.csv", RUN[0][1000:1100], np.where(np.arange(100) == 2, np.nan, 1), 20)
    with pytest.raises(drivelife.InputError, match=r"run11\.csv, line 4"):
        bench.rated(series=series)
    (bench.folder / "run11.csv").unlink()
    with pytest.raises(drivelife.InputError, match=r"run12\.csv, line 2.*gap of 1\.01 s"):
        bench.rated(series=series)


def test_continuous_files_whose_times_are_out_of_order_are_warned_of(bench):
    series = cut(bench)
    (bench.folder / "run12.csv").unlink()
    bench.write("run12.csv", RUN[0][300:400], 1, 20)
    assert "run12.csv: it starts at 3 s" in bench.analysis(series=series).load_warnings[0]
