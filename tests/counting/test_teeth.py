"""Type C against closed forms."""

import numpy as np
import pytest
from counting.drives import (
    IDLER,
    TWO_STAGES,
    loaded,
    noise,
    periodic,
    recorded,
    safeties,
    toy,
    under,
)

import drivelife
from support import projects_folder, records_folder
from support import toy as law
from support.models import PAIR, PLANETARY


def test_the_root_safety_of_a_reversing_drive_by_hand():
    """40 meshings on each flank in turn: 39 pulsating cycles on each, and one alternating."""
    torque = np.where(np.arange(8001) // 400 % 2, -300, 500)
    torque[-1] = 500
    analysis = drivelife.Analysis(under(toy(PAIR), torque, 600, 0.01))
    per_torque = 3 * (1 + np.pi * 100 * 600 / 60_000 / 100) * (2000 / 100) / (50 * 4)
    stress = per_torque * np.array([500, law.REVERSAL * 300, 500 + law.REVERSAL * 300])
    cycles = np.array([39, 39, 1]) * 2000 * 3600 / 8
    damage = cycles @ (stress / law.STRENGTH) ** law.SLOPE / law.CYCLES
    expected = damage ** (-1 / law.SLOPE)
    assert safeties(analysis)["pinion", "bending"] == pytest.approx(expected, rel=1e-4)


def test_the_cost_is_by_samples_and_not_by_revolutions():
    """1e11 revolutions; following each would take days."""
    for tables, gear, meshings in ((PAIR, "pinion", 1), (IDLER, "idler", 2 * 25 / 31)):
        for teeth in ("mean", "worst"):
            spectra = recorded(toy(tables), [100, -100] * 5 + [100], 6000, 1e8, teeth=teeth)
            cycles, size = spectra.tooth_cycles[gear], tables["gears"][gear]["teeth"]
            loads = (
                cycles.count @ (cycles.mesh >= 0).sum(axis=0) / (size if teeth == "worst" else 1)
            )
            assert loads == pytest.approx(1e11 * meshings, rel=1e-9)


def test_a_speed_beyond_following_is_refused():
    with pytest.raises(drivelife.InputError, match=r"series\[1\]: speed: .*units"):
        recorded(toy(PAIR), [1, 2, 3], 1e20, 1)


def test_a_gear_in_two_meshes_keeps_them_apart():
    cycles = recorded(toy(PLANETARY), np.full(1001, 100), 600, 0.01).tooth_cycles
    # In 10 s the sun makes 100 turns, 7/9 of them against the carrier, past three planets.
    assert cycles["sun"].count.sum() == pytest.approx(100 * 7 / 9 * 3, rel=1e-3)
    planet = cycles["planet"]
    both = (planet.mesh >= 0).all(axis=0)
    assert planet.count[both].sum() == pytest.approx(100 * 7 / 9 * 24 / 30, rel=0.01)
    assert {planet.meshes[i] for i in planet.mesh[:, both][:, 0]} == {"inner", "outer"}


def test_the_worst_tooth_of_a_press_takes_every_blow():
    """One blow in each revolution, always on the same tooth of 25."""
    torque = np.where(np.arange(2501) % 250 // 10 == 7, 900, 1)
    mean, worst = (
        safeties(drivelife.Analysis(under(toy(PAIR), torque, 240, 0.001, teeth=teeth)))
        for teeth in ("mean", "worst")
    )
    for mode in ("bending", "pitting"):
        ratio = mean["pinion", mode] / worst["pinion", mode]
        assert ratio == pytest.approx(25 ** (1 / law.SLOPE), rel=1e-6)


STANDARDS = pytest.mark.parametrize("standard", ["iso", "agma"])
REVERSING = 150 + 400 * noise(7, 3000, 50), 900 * noise(8, 3000, 400)


def rated(tables, standard, torque, speed, **counting):
    project = loaded(tables, standard)
    return safeties(drivelife.Analysis(under(project, torque, speed, 0.01, **counting)))


@STANDARDS
@pytest.mark.parametrize("tables", [TWO_STAGES, IDLER], ids=["two stages", "idler"])
def test_flipping_the_signs_changes_no_spur_gear(tables, standard):
    torque, speed = REVERSING
    expected = rated(tables, standard, torque, speed)
    assert rated(tables, standard, -torque, -speed) == pytest.approx(expected, rel=1e-5)
    if tables is TWO_STAGES:  # without losses, the direction of power does not matter either
        assert rated(tables, standard, -torque, speed) == pytest.approx(expected, rel=1e-5)


@STANDARDS
def test_reversing_is_worse_for_the_root_than_its_absolute_value(standard):
    time = np.arange(4000) * 0.01
    torque = 500 * np.sign(np.sin(7.1 * time + 0.1)) * (1 + 0.05 * noise(9, 4000, 9))
    reversing, absolute = (rated(TWO_STAGES, standard, t, 600) for t in (torque, np.abs(torque)))
    for gear in TWO_STAGES["gears"]:
        assert reversing[gear, "bending"] < 0.98 * absolute[gear, "bending"]
        assert reversing[gear, "pitting"] > absolute[gear, "pitting"]  # half the loads each


@STANDARDS
@pytest.mark.parametrize("tables", [TWO_STAGES, PLANETARY], ids=["two stages", "planets"])
def test_types_a_and_c_agree_for_a_record_of_one_sign(tables, standard):
    record = 400 * (1 + 0.15 * noise(10, 6000, 30)), 1200 * (1 + 0.2 * noise(11, 6000, 300))
    general, simple = (rated(tables, standard, *record, variant=v) for v in ("general", "simple"))
    if planet := general.pop(("planet", "bending"), None):
        # Its teeth alternate anyway, and type A pairs equal loads, the worst that can happen.
        assert 1 <= planet / simple.pop(("planet", "bending")) < 1.005
    assert general == pytest.approx(simple, rel=1e-3)


@STANDARDS
@pytest.mark.parametrize(
    ("file", "torque", "speed"),
    [("DLC2.3_1.out", "RotTorq", "RotSpeed"), ("searev_Em_1.txt", "C", "Omega")],
    ids=["a shutdown", "waves, which rock the slow gears"],
)
def test_a_real_record_rates_a_gearbox_alike_once_and_three_times_over(
    file, torque, speed, standard
):
    changes = {
        "load.series": [{"file": str(records_folder() / file), "torque": torque, "speed": speed}],
        **{f"gears.{ring}.options.agma.J": 0.5 for ring in ("ring1", "ring2")},
    }
    project = drivelife.load(
        projects_folder() / "wind-5mw.toml", standard=standard, changes=changes
    )
    (record,) = drivelife.Analysis(project).records
    seconds, *load = np.concatenate([(s.seconds, s.torque, s.speed) for s in record.read()], axis=1)
    once, thrice = (
        safeties(drivelife.Analysis(under(project, *periodic(load, times), seconds[1])))
        for times in (1, 3)
    )
    assert len({element for element, _ in once}) == 8 + 2 + 8
    assert once == pytest.approx(thrice, rel=0.01)


def test_a_step_of_the_dynamic_factor_among_reversing_loads_is_warned_of():
    project = loaded(PAIR, "iso")
    values = drivelife.rate(project, answers="safety").checks[0].values
    edge = project.load.speed * values["N_S"].value / values["N"].value

    def warns(mean, speed):
        torque = project.load.torque * (mean + 0.2 * np.sign(noise(1, 500, 9)))
        speeds = speed * (1 + 0.05 * noise(2, 500, 9))
        torque = torque if mean else 5 * torque
        warnings = drivelife.Analysis(under(project, torque, speeds, 0.01)).load_warnings
        return any("makes a step" in warning for warning in warnings)

    assert [warns(0, edge), warns(1, edge), warns(0, edge / 3)] == [True, False, False]
