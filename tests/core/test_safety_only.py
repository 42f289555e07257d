"""``answers="safety"`` against the full rating of the same project."""

import json
import math
from pathlib import Path

import attrs
import pytest

import drivelife
import drivelife_cli
from drivelife.plugin import ReportFormat

EXAMPLES = Path(drivelife_cli.__file__).parent / "examples"
PAIR = EXAMPLES / "gear-pair"
# The dynamic load alone nearly uses up the strength, so a low safety goes with a high load factor.
LIGHT_AND_FAST = {
    "load.power": "0.05 kW",
    "load.speed": 14_000,
    "gears.*.accuracy": 11,
    "methods.gear": "iso6336-2006",
    "required.pitting": 1.5,
}


@pytest.mark.parametrize(
    ("example", "standard", "changes"),
    [
        ("gear-pair", "iso", {}),
        ("gear-pair", "agma", {}),
        ("gear-pair", "iso", {"load.power": "400 kW"}),
        ("gear-pair", "iso", {"load.power": "75 MW"}),
        ("gear-pair", "iso", {"load.power": "75 W"}),
        ("gear-pair", "iso", {"load.power": "8 kW"}),
        ("gear-pair", "iso", {"gears.pinion.profile_shift": -0.7}),
        ("gear-pair", "iso", LIGHT_AND_FAST),
        ("duty-cycle", "iso", {}),
    ],
)
def test_all_but_the_searched_answers_are_those_of_the_full_rating(example, standard, changes):
    project = drivelife.load(EXAMPLES / example, standard=standard, changes=changes)
    full, quick = drivelife.rate(project), drivelife.rate(project, answers="safety")
    assert quick.passed == full.passed
    assert attrs.evolve(quick, checks=full.checks, answers="all") == full
    for one, other in zip(quick.checks, full.checks, strict=True):
        values = {s: v for s, v in other.values.items() if s not in ("P_ac", "P_at")}
        unknown = dict.fromkeys(("life", "damage", "load_factor"), math.nan)
        assert one == attrs.evolve(other, values=values, **unknown)
        assert math.isnan(one.utilisation)


def test_it_is_saved_without_the_answers_that_it_lacks():
    result = drivelife.rate(PAIR, answers="safety")
    assert not {"life", "damage", "load_factor"} & set(json.loads(result.to_json())["checks"][0])
    assert drivelife.Result.from_json(result.to_json()) == result
    assert "not searched" in result._repr_html_()


def test_the_weakest_check_has_the_least_safety_to_spare():
    result = drivelife.rate(PAIR, answers="safety")
    assert result.weakest is min(result.checks, key=lambda c: c.safety / c.required)


def test_a_report_format_that_does_not_expect_it_refuses_it():
    class Lives(ReportFormat):
        def render(self, result, *, units="si"):
            return str([check.life for check in result.checks])

    result = drivelife.rate(PAIR, answers="safety")
    for render in (Lives().render, Lives().render_full):
        with pytest.raises(drivelife.InputError, match="safeties only"):
            render(result)


def test_other_answers_are_refused():
    with pytest.raises(drivelife.InputError, match='"all" or "safety"'):
        drivelife.rate(PAIR, answers="life")


def test_a_path_is_rated_as_its_project():
    assert drivelife.rate(str(PAIR / "project.toml")) == drivelife.rate(drivelife.load(PAIR))


@pytest.mark.parametrize("method", ["iso6336-2019", "iso6336-2006"])
@pytest.mark.parametrize("accuracy", [2, 6, 11])
@pytest.mark.parametrize(("speed", "torque"), [(50, 0.5), (1480, 60), (9000, 5), (30_000, 150)])
def test_a_check_without_warnings_loses_a_third_of_its_safety_under_50_times_the_load(
    method, accuracy, speed, torque
):
    """So one near its limit shows, without a further proof, that the load is plausible."""
    changes = {"methods.gear": method, "gears.*.accuracy": accuracy, "load.speed": speed}
    changes["load.power"] = f"{torque * speed * math.pi / 30} W"
    result = drivelife.rate(drivelife.load(PAIR, changes=changes), answers="safety")
    for check in result.checks:
        assert check.warnings or result.analysis.proof(check, load=50).safety < check.safety / 1.5
