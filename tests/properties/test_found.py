"""Violations that a hunt has found, so that they stay mended."""

import pytest

from properties.laws import obey
from properties.loads import loaded
from properties.ratings import rate, require_no_better
from support import merged
from support.models import PAIR


def test_where_a_rougher_flank_gains_in_a_short_life_the_static_check_decides():
    bins = [{"torque": torque, "speed": 10, "share": 0.5} for torque in (500, 300)]
    short = loaded(merged(PAIR, {"life": 10}), bins=bins)
    smooth, rough = (
        rate(merged(short, {"gears": {"pinion": {"flank_roughness": Rz}}})) for Rz in (2, 16)
    )
    fatigue, static = ("pinion", "pitting"), ("pinion", "static-pitting")
    assert rough.safety(static) == smooth.safety(static) < smooth.safety(fatigue)
    assert rough.safety(static) < rough.safety(fatigue)


def test_a_softer_wheel_is_no_safer_by_agma():
    def wheel_of(hardness):
        steel = {"kind": "through-hardened", "quality": "MQ", "hardness": hardness}
        gears = {"wheel": {"material": "tempered"}, "pinion": {"flank_roughness": 2}}
        changes = {"standard": "agma", "materials": {"tempered": steel}, "gears": gears}
        return rate(merged(PAIR, changes))

    require_no_better("softer", wheel_of("410 HB"), wheel_of("399 HB"), 1e-9)


@pytest.mark.parametrize(("method", "seed"), [("agma2001-d04", 3), ("iso6336-2019", 32)])
def test_a_rocking_gear_keeps_its_heaviest_load_in_separate_files(method, seed):
    obey("separate_files", method, seed)


@pytest.mark.parametrize(
    ("method", "seed"),
    [("fkm-2020", 13), *(("agma2001-d04", seed) for seed in (1, 1024, 1030, 3004, 11129))],
)
def test_cutting_a_short_record_loses_few_cycles_and_warns(method, seed):
    obey("separate_files", method, seed)


def test_a_narrower_face_gains_nothing_where_the_slices_end():
    obey("never_better.narrower_face", "iso6336-2019", 9610)


def test_a_stroke_of_little_over_a_pitch_counts_its_peak_once():
    obey("repeated_record", "lowcycle", 9626)


def test_a_stroke_counts_alike_at_the_end_of_a_record():
    obey("repeated_record", "iso6336-2006", 211)


def test_a_drifting_gear_meets_the_pairs_of_loads_that_its_drift_brings():
    obey("repeated_record", "agma2001-d04", 229)


def test_the_worst_tooth_is_no_better_where_one_cycle_decides():
    obey("worst_tooth", "agma2001-d04", 6)


@pytest.mark.parametrize("seed", [5000, 5005])
def test_the_peaks_of_a_short_record_meet_as_often_when_it_is_repeated(seed):
    obey("repeated_record", "agma2001-d04", seed)


def test_the_worst_tooth_is_no_better_where_a_smaller_torque_flows_back():
    obey("worst_tooth", "agma2001-d04", 9114)


def test_a_planet_that_stops_rates_alike_whichever_of_its_meshes_comes_first():
    obey("any_order", "iso6336-2019", 9304)


def test_a_table_pairs_the_loads_that_are_heaviest_with_their_dynamic_factor():
    obey("unordered_table", "agma2001-d04", 9305)


def test_a_table_with_a_bin_at_rest_starts_under_load():
    obey("unordered_table", "agma2001-d04", 9810)


def test_a_short_stroke_is_tried_at_as_many_angles_when_it_is_repeated():
    obey("repeated_record", "iso6336-2019", 9206)


def test_the_worst_flank_is_no_better_where_loads_at_rest_decide():
    obey("worst_tooth", "iso6336-2019", 9106)


@pytest.mark.parametrize(
    ("law", "method", "seed"),
    [
        ("no_jump.speed", "lowcycle", 9101),
        ("no_jump.thinner_teeth", "iso6336-2006", 9101),
        ("never_better.deeper_undercut", "iso6336-2019", 9101),
        ("never_better.deeper_undercut", "iso6336-20", 9102),
        ("no_jump.softer_surface", "iso6336-22", 9102),
        ("no_jump.helix_angle", "agma2001-d04", 9105),
        ("no_jump.softer_surface", "agma2001-d04", 9106),
        ("no_jump.profile_shift", "iso6336-20", 9106),
        ("no_jump.profile_shift", "iso6336-21", 9106),
        ("never_better.narrower_face", "iso6336-20", 9107),
        ("never_better.narrower_face", "iso6336-22", 9107),
        ("no_jump.sharper_notch", "fkm-2020", 9107),
        ("no_jump.speed", "din743-2012", 9110),
        ("no_jump.helix_angle", "iso6336-2006", 9113),
        ("no_jump.profile_shift", "iso6336-2019", 9117),
        ("no_jump.speed", "agma2001-d04", 9120),
        ("no_jump.softer_surface", "agma2001-d04", 9203),
        ("no_jump.deeper_undercut", "iso6336-20", 9302),
        ("no_jump.profile_shift", "iso6336-21", 9406),
        ("no_jump.deeper_undercut", "iso6336-21", 9410),
        ("no_jump.speed", "iso6336-2019", 9408),
        ("unordered_table", "iso6336-2019", 9500),
        ("no_jump.speed", "iso6336-2019", 9502),
        ("never_better.narrower_face", "iso6336-2019", 9622),
        ("never_better.sharper_notch", "fkm-2020", 9803),
        ("never_better.smaller_bearing", "iso281-2007", 13024),
        ("stepped_load", "din743-2012", 13019),
        ("unordered_table", "din743-2012", 13307),
        ("no_jump.speed", "iso6336-2019", 13307),
        ("never_better.rougher_root", "iso6336-2019", 13125),
        ("no_jump.speed", "iso6336-2019", 13115),
        ("no_jump.deeper_undercut", "iso6336-22", 13031),
    ],
)
def test_steps_of_physics_and_of_the_standards_are_named(law, method, seed):
    obey(law, method, seed)


def test_a_weak_place_does_not_depend_on_the_order_of_the_sections(tmp_path):
    obey("any_order", "fkm-2020", 14807, tmp_path)
