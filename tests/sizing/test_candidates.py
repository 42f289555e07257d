"""Each candidate, loaded with its changes and rated anew, passes and has no finding."""

import math

import pytest

import drivelife
from drivelife.plugin import DesignRule, NotRatedError
from drivelife_sizing import _judge, size
from support import load_tables, merged, write_project
from support.command import run
from support.models import NO_NOMINAL, PAIR, PLANETARY
from support.plugged import including
from support.toy import Toy

SMALL = {"modules": [3, 4], "teeth": [24, 27], "top": 2, "exhaustive": False}


def _proved(path, sizing, **options):
    assert sizing.candidates, sizing.reasons
    results = [
        drivelife.rate(drivelife.load(path, changes=c.changes, **options), answers="safety")
        for c in sizing.candidates
    ]
    assert all(result.passed and not result.findings for result in results)
    return results


def _sized(tmp_path, *tables, plugins=None, **wishes):
    path = write_project(tmp_path, merged(*tables))
    sizing = size(drivelife.load(path, plugins=plugins), **SMALL | wishes)
    return sizing, _proved(path, sizing, plugins=plugins)


def test_ratio_and_fixed_centre_distance_are_met_without_backlash(tmp_path):
    wishes = {"ratio": 4.2, "tolerance": "1 %", "centre_distance": 200, "teeth": "20:30"}
    _, results = _sized(tmp_path, PAIR, **wishes, helix_angles=[12, 16])
    for result in results:
        train = result.analysis.train
        assert abs(1 / train.speeds["output"]) == pytest.approx(4.2, rel=0.01)
        assert train.pairs["stage"].a == 200 and abs(train.pairs["stage"].spread) < 1e-3
        assert train.pairs["stage"].clearance > 0.245 * train.gears["wheel"].m_n


def test_pitches_stay_pitches(tmp_path):
    inch = {"gears": {name: {"module": None, "diametral_pitch": 6} for name in PAIR["gears"]}}
    _, results = _sized(tmp_path, PAIR, inch, {"standard": "agma"}, modules=None, teeth=25, top=1)
    wheel = results[0].analysis.project.gears["wheel"]
    assert wheel.module is None and wheel.diametral_pitch in (4, 4.5, 5, 5.5, 6, 7, 8, 9)
    assert 16 * wheel.face_width / 25.4 == pytest.approx(round(16 * wheel.face_width / 25.4))


@pytest.mark.parametrize("mesh", ["inner", "outer"])
def test_a_planetary_stage_can_be_assembled(tmp_path, mesh):
    sizing, results = _sized(tmp_path, PLANETARY, mesh=mesh, ratio=5.3, top=1)
    (sun, planet, ring), train = sizing.candidates[0].teeth, results[0].analysis.train
    inner, outer = train.pairs["inner"], train.pairs["outer"]
    assert 1 / train.speeds["output"] == pytest.approx(5.3, rel=0.02) and (sun + ring) % 3 == 0
    assert inner.a == -outer.a and max(abs(inner.spread), abs(outer.spread)) < 1e-3
    assert 2 * inner.a * math.sin(math.pi / 3) > train.gears["planet"].d_a > planet


def test_facts_of_the_present_gears_do_not_carry_over(tmp_path):
    pinion = {"tip_diameter": 107.9, "span": {"teeth": 3, "length": 30.8}, "tip_chamfer": 0.2}
    pinion |= {"rim_thickness": 45, "accept": ["interference"]}
    given = {"K_V": 1.01, "Y_F": 1.0, "K_A": 1.3, "sigma_Hlim": 1400, "K_Hbeta": 1.2, "Y_M": 0.7}
    facts = {
        "gears": {"pinion": pinion},
        "meshes": {"stage": {"centre_distance": 200, "options": {"iso6336": given}}},
        "options": {"iso6336": {"Z_H": 2.4}},
    }
    sizing, (result,) = _sized(tmp_path, PAIR, facts, modules=3, top=1, keep=["K_Hbeta"])
    values = {k: v for check in result.checks for k, v in check.values.items()}
    origins = {key: values[key].origin for key in ("K_V", "Y_F", "Z_H", "K_A", "K_Hbeta")}
    assert list(origins.values()) == ["computed"] * 3 + ["given"] * 2
    options = result.analysis.project.meshes["stage"].options["iso6336"]
    assert set(options) == {"K_A", "sigma_Hlim", "K_Hbeta", "Y_M"}
    new, old = (
        result.analysis.train.gears["pinion"],
        drivelife.Analysis(load_tables(merged(PAIR, facts))),
    )
    assert new.x_E - new.x == pytest.approx(old.train.gears["pinion"].x_E, abs=1e-3)
    assert new.gear.rim_thickness == pytest.approx(new.d_f / 2, abs=1e-3)
    assert new.gear.tip_chamfer == 0.15 and not new.gear.accept
    for key in (*pinion, *given, "Z_H"):
        assert key in " ".join(
            (*sizing.notes, *sizing.candidates[0].kept, *sizing.candidates[0].dropped)
        )


def test_a_factor_that_the_method_cannot_work_out_stays_with_a_warning(tmp_path):
    pinion = {"root_roughness": None, "options": {"iso6336": {"Y_RrelT": 1.0}}}
    sizing, _ = _sized(tmp_path, PAIR, {"gears": {"pinion": pinion}}, top=1)
    assert any("Y_RrelT is used for every candidate" in warning for warning in sizing.warnings)


def test_a_stale_factor_of_another_standard_goes_too(tmp_path):
    options = {"iso6336": {"K_V": 1.01, "K_A": 1.2}}
    sizing, _ = _sized(tmp_path, PAIR, {"standard": "agma", "options": options}, top=1)
    assert sizing.candidates[0].changes["options"] == {"iso6336": {"K_A": 1.2}}
    assert not sizing.warnings


def test_no_design_passes_by_leaving_a_methods_range(tmp_path):
    class Limited(Toy):
        def stress(self, contact, mode):
            if mode == "bending" and contact.gear.m_n < 4:
                raise NotRatedError("the module is too small")
            return super().stress(contact, mode)

    plugins = including("methods", Limited())
    sizing, _ = _sized(tmp_path, PAIR, {"methods": {"gear": "toy"}}, plugins=plugins)
    assert {candidate.module for candidate in sizing.candidates} == {4}


def test_a_method_that_breaks_on_some_gears_ends_no_search(tmp_path):
    class Tabulated(Toy):
        def stress(self, contact, mode):
            _ = {4: "known"}[contact.gear.m_n]
            return super().stress(contact, mode)

    plugins = including("methods", Tabulated())
    sizing, _ = _sized(tmp_path, PAIR, {"methods": {"gear": "toy"}}, plugins=plugins, top=1)
    assert sizing.candidates[0].module == 4 and "KeyError" in " ".join(sizing.warnings)


def test_a_rule_that_does_not_even_block_is_met(tmp_path):
    class Hunting(DesignRule):
        name = "hunting"

        def findings(self, train):
            if math.gcd(*(gear.z for gear in train.gears.values())) > 1:
                yield drivelife.Finding("stage", "common-factor", "teeth meet again", False)

    plugins = including("design_rules", Hunting())
    sizing, _ = _sized(tmp_path, PAIR, {"design_rules": "hunting"}, plugins=plugins)
    assert [math.gcd(*candidate.teeth) for candidate in sizing.candidates] == [1, 1]


def test_records_are_counted_for_each_candidate(tmp_path):
    rows = "".join(f"{t / 5},{900 * math.sin(t / 3):.1f},600\n" for t in range(200))
    (tmp_path / "log.csv").write_text(f"time [s],torque [Nm],speed [rpm]\n{rows}", "utf-8")
    load = {"load": {"series": [{"file": "log.csv"}]}, "required": {"bending": 1.6}}
    sizing, results = _sized(tmp_path, PAIR, NO_NOMINAL, load)
    assert "duty table stood in" in " ".join(sizing.notes)
    for candidate, result in zip(sizing.candidates, results, strict=True):
        margin = min(check.safety / check.required for check in result.checks)
        assert candidate.margin == pytest.approx(margin, rel=1e-12) and margin < 1.05

    assert run("spectrum", tmp_path / "project.toml", "--out", tmp_path).status == 0
    counted = {"load": {"spectrum": [f"type-{kind}.csv" for kind in "abc"]}}
    with pytest.raises(drivelife.InputError, match="counted for the present tooth counts"):
        size(write_project(tmp_path, merged(PAIR, NO_NOMINAL, counted)))


def _with_bearing(C):
    bearing = {"shaft": "output", "kind": "cylindrical-roller", "C": C, "C0": 4 * C}
    return {
        "gears": {"wheel": {"position": 100}},
        "bearings": {"a": {**bearing, "position": 0}, "b": {**bearing, "position": 200}},
    }


def test_a_bearing_can_ask_for_larger_gears(tmp_path):
    strong, weak = (_sized(tmp_path, PAIR, _with_bearing(C), top=1)[0] for C in (1e5, 17_000))
    assert weak.candidates[0].centre_distance > 1.1 * strong.candidates[0].centre_distance


def test_a_centre_distance_that_other_gears_share_stays(tmp_path):
    second = {
        "gears": {f"{name}2": gear for name, gear in PAIR["gears"].items()},
        "meshes": {"second": {**PAIR["meshes"]["stage"], "gears": ["pinion2", "wheel2"]}},
        "states": {
            "low": {"engaged": ["stage"], "code": 1},
            "high": {"engaged": ["second"], "code": 2},
        },
        "load": {"series": [{"file": "log.csv", "state": {"channel": "gear"}}]},
    }
    rows = "".join(f"{t},{400 + t},1000,{1 + t // 10}\n" for t in range(20))
    (tmp_path / "log.csv").write_text(f"time [s],torque [Nm],speed [rpm],gear\n{rows}", "utf-8")
    wishes = {"mesh": "stage", "ratio": 4, "teeth": "19:27", "top": 1}
    sizing, _ = _sized(tmp_path, PAIR, NO_NOMINAL, second, **wishes)
    assert sizing.candidates[0].centre_distance == 200
    assert "duty table stood in" in " ".join(sizing.notes)


@pytest.mark.parametrize(
    ("tables", "wishes", "reason"),
    [
        (PAIR, {"ratio": 3.02, "tolerance": 0}, "The nearest is 3.037, with 27/82"),
        (PAIR, {"centre_distance": 60}, "give a centre distance of 60 mm"),
        (PAIR, {"modules": 1.5}, "is strong enough. The best has 27/"),
        (PAIR, {"teeth": 12, "shifts": 0}, "the teeth are undercut"),
        (merged(PAIR, _with_bearing(9000)), {}, "'a' fails in life"),
        (merged(PLANETARY, {"shafts": {"planets": {"count": 5}}}), {"ratio": 6}, "have no room"),
    ],
)
def test_it_says_why_nothing_fits(tables, wishes, reason):
    sizing = size(load_tables(tables), **SMALL | wishes)
    assert not sizing.candidates and reason in " ".join(sizing.reasons)


def test_too_many_planets_are_told_their_highest_ratio():
    project = load_tables(merged(PLANETARY, {"shafts": {"planets": {"count": 5}}}))
    wishes = {"modules": 5, "teeth": 30, "shifts": 0, "mate_shifts": 0, "top": 1}
    # (30 + z) sin 36° >= z + 2.5 allows planets of 36 teeth. Rings of 100 and 105 can be assembled,
    # but the latter is coaxial, by any usual shift, only with planets of 37.
    assert "is 4.333, with 30/35/100 teeth" in " ".join(size(project, ratio=6, **wishes).reasons)


def test_sliding_and_hunting_are_shown_and_hunting_can_be_asked_for():
    wishes = {"modules": 4, "teeth": 25, "shifts": 0, "mate_shifts": 0, "face_widths": 50}
    sizing = size(load_tables(PAIR), **wishes, hunting=True)
    assert sizing.candidates[0].teeth == (25, 74) and sizing.candidates[0].hunting
    # By hand for 25/75, in modules: the line of action is 17.101 long, and the tips lie at 6.654
    # and 15.508 of it, so 1 - 15.508 / (3 * 1.593) and 1 - 3 * 6.654 / 10.447.
    assert sizing.present.specific_sliding == pytest.approx((-2.245, -0.911), abs=3e-3)
    assert not sizing.present.hunting
    none = size(load_tables(PAIR), **wishes, hunting=True, tolerance=0)
    assert "No hunting tooth counts" in none.reasons[0]


def test_the_rest_of_a_gearbox_is_rated_for_few_designs(monkeypatch):
    levels, rate = [], _judge.Rater.__call__
    monkeypatch.setattr(_judge.Rater, "__call__", lambda s, t: levels.append(t[0]) or rate(s, t))
    project = load_tables(merged(PAIR, _with_bearing(1e5)))
    wishes = SMALL | {"teeth": "22:28", "shifts": 0.2, "mate_shifts": 0, "tolerance": 0}
    quick, few = size(project, **wishes), levels.count("whole")
    levels.clear()
    monkeypatch.setattr(_judge.Judge, "_is_harmless", lambda *_: False)
    assert size(project, **wishes).candidates == quick.candidates and few < levels.count("whole")


def test_a_wrong_presumption_of_the_other_parts_is_put_right(tmp_path, monkeypatch):
    right, _ = _sized(tmp_path, PAIR, _with_bearing(17_000), top=1)
    monkeypatch.setattr(_judge.Judge, "_is_harmless", lambda judge, _: judge.presumes)
    assert _sized(tmp_path, PAIR, _with_bearing(17_000), top=1)[0].candidates == right.candidates
