"""What proofs share must not show in their numbers. The reference is a rating that shares none."""

import copy
import gc
import pickle
import weakref
from pathlib import Path

import attrs
import numpy as np
import pytest

import drivelife
import drivelife_cli
from drivelife import fatigue
from drivelife.fatigue import SNCurve, StressSpectrum
from drivelife.plugin import Case, Contact, Factor, GearMethod, ToothStress, Trace, hookimpl

EXAMPLES = Path(drivelife_cli.__file__).parent / "examples"
PAIR = EXAMPLES / "gear-pair"
INSTALLED = drivelife.Plugins.installed()
SOFT_WHEEL = {
    "materials.soft": {"kind": "nodular-iron", "hardness": "250 HB", "poisson": 0.28},
    "materials.soft.density": 7100,
    "gears.wheel.material": "soft",
}


def plugged(hook, *extensions):
    plugin = type("Own", (), {hook: hookimpl(lambda self: list(extensions))})()
    return INSTALLED.including(plugin, "own")


@pytest.fixture
def sharing_nothing(monkeypatch):
    def rate(project):
        with monkeypatch.context() as patch:
            patch.setattr(Trace, "once", lambda self, key, function, *more: function(*more))
            return drivelife.rate(project)

    return rate


@pytest.mark.parametrize(
    ("example", "standard", "changes"),
    [
        ("gear-pair", "iso", {}),
        ("gear-pair", "agma", {}),
        ("gear-pair", "iso", {"load.peak_torque": 1500, "gears.*.accuracy": 4}),
        ("gear-pair", "iso", {"materials.carburized.hardness": "50 HRC", "gears.*.accuracy": 12}),
        ("gear-pair", "iso", {"options.iso6336.K_Fbeta": 1.3}),
        ("gear-pair", "iso", {"options.iso6336.K_V": 1.1, "options.iso6336.K_Halpha": 1.2}),
        ("gear-pair", "agma", {"gears.*.helix_angle": 0, "reliability.level": 0.999}),
        ("duty-cycle", "iso", {}),
        ("gear-pair", "iso", {"gears.wheel.accuracy": 12, "gears.wheel.rim_thickness": 20}),
        ("gear-pair", "iso", {"gears.pinion.accuracy": 12, "gears.*.module": 0.4}),
        ("gear-pair", "iso", {"gears.pinion.teeth": 82, "options.iso6336.face_load": "slices"}),
        ("gear-pair", "iso", {"gears.wheel.options.iso6336.f_pT": 20}),
        ("gear-pair", "iso", {"meshes.stage.options.iso6336.K_V": [1.1, 1.3]}),
        ("gear-pair", "iso", SOFT_WHEEL),
        ("gear-pair", "iso", {**SOFT_WHEEL, "materials.soft.kind": "nitrided"}),
        ("gear-pair", "iso", {**SOFT_WHEEL, "options.iso6336.c_prime": 14}),
    ],
)
def test_a_rating_is_that_without_sharing(example, standard, changes, sharing_nothing):
    project = drivelife.load(
        EXAMPLES / example, standard=standard, changes=changes, plugins=INSTALLED
    )
    assert drivelife.rate(project).to_json() == sharing_nothing(project).to_json()


class Fading(Factor):
    """Its value falls with the load and the cycles."""

    name = "fading"
    source = "made up"

    def __init__(self, symbol, start):
        self.symbol, self._start = symbol, start

    def compute(self, subject, trace):
        torque = subject.torque if isinstance(subject, Contact) else 500 * subject.load
        return self._start / (1 + np.max(torque) / 5000) / getattr(subject, "cycles", 1) ** 0.001


@pytest.mark.parametrize(
    ("standard", "key", "start"),
    [
        ("iso", "iso6336.sigma_Hlim", 1500),
        ("iso", "iso6336.Y_S", 2),
        ("iso", "iso6336.f_pT", 12),
        ("iso", "iso6336.E", 206_000),
        ("iso", "iso6336.K_A", 3),
        ("iso", "iso6336.K_V", 3),
        ("iso", "iso6336.c_prime", 15),
        ("iso", "iso6336.f_sh", 9),
        ("agma", "agma.C_ma", 0.2),
        ("agma", "agma.s_at", 400),
    ],
)
def test_a_factor_that_follows_the_load_is_asked_under_each(standard, key, start, sharing_nothing):
    plugins = plugged("drivelife_factors", Fading(key.partition(".")[2], start))
    changes = {f"options.{key}": "fading"}
    project = drivelife.load(PAIR, standard=standard, changes=changes, plugins=plugins)
    assert drivelife.rate(project).to_json() == sharing_nothing(project).to_json()


def test_a_proof_does_not_depend_on_those_before_it():
    project = drivelife.load(PAIR, plugins=INSTALLED)
    result = drivelife.rate(project)
    backwards = drivelife.Analysis(project)
    for check in reversed(result.checks):
        backwards.proof(check, load=2.0, time=3.0)
        backwards.proof(check)
    assert backwards.result == result


def test_the_stand_in_for_a_missing_fact_is_never_kept():
    project = drivelife.load(PAIR, plugins=INSTALLED)
    check = drivelife.rate(project).check("pinion", "pitting")
    gears = {name: attrs.evolve(gear, accuracy=None) for name, gear in project.gears.items()}
    analysis = drivelife.Analysis(attrs.evolve(project, gears=gears))
    for _ in range(2):
        with pytest.raises(drivelife.InputError, match="accuracy"):
            analysis.proof(check)


@pytest.mark.parametrize("standard", ["iso", "agma"])
@pytest.mark.parametrize("mode", ["bending", "pitting", "static-bending", "static-pitting"])
def test_one_load_is_stressed_as_it_is_among_others(standard, mode):
    analysis = drivelife.Analysis(drivelife.load(PAIR, standard=standard, plugins=INSTALLED))
    (method,) = analysis.methods("wheel")
    torque, speed = np.array([20.0, 480, -900, 3000]), np.array([100.0, 1480, 14_000, 30_000])
    all_ = method.evaluate(Contact(analysis.case("wheel", method), "stage", torque, speed), mode)
    for i, point in enumerate(zip(torque, speed, strict=True)):
        one = method.evaluate(Contact(analysis.case("wheel", method), "stage", *point), mode)
        assert one.stress == pytest.approx([all_.stress[i]], rel=1e-12)
        assert one.curve.stresses.ravel() == pytest.approx(all_.curve.take(i).stresses, rel=1e-12)


@pytest.mark.parametrize("slope", [None, 9.0])
@pytest.mark.parametrize("points", [([1.0], [400]), ([1e3, 1e6, 1e6, 1e9], [900, 400, 380, 380])])
@pytest.mark.parametrize("cycles", [10.0, 1e3, 5e4, 1e6, 1e8, 1e11])
def test_one_bin_is_rated_as_its_two_halves(points, slope, cycles):
    curve = SNCurve(*points, slope)
    assert curve.strength(cycles) == pytest.approx(curve.strength([cycles])[0], rel=1e-12)
    for stress in (100.0, 390.0, 600.0, 2000.0):
        one = [StressSpectrum(stress, cycles, curve)]
        two = [StressSpectrum([stress] * 2, [cycles / 2] * 2, curve)]
        assert fatigue.damage(one) == pytest.approx(fatigue.damage(two), rel=1e-11)
        assert fatigue.safety(one, 0.5) == pytest.approx(fatigue.safety(two, 0.5), rel=1e-9)


class Simple(GearMethod):
    name = "simple"
    modes = {"bending": "root"}

    def stress(self, contact, mode):
        return ToothStress(contact.torque, SNCurve.fixed(1000.0))


class Overriding(Simple):
    def prove(self, case, mode):
        proof = super().prove(case, mode)
        assert proof.spectra
        assert proof.life is not None
        assert "N_L" in case.trace.values(proof.bin)
        return proof


def test_a_method_that_overrides_prove_gets_whole_proofs_in_every_search():
    for method in (Simple(), Overriding()):
        plugins = plugged("drivelife_methods", method)
        project = drivelife.load(PAIR, changes={"methods.gear": "simple"}, plugins=plugins)
        check = drivelife.rate(project).check("pinion", "bending")
        assert check.load_factor == pytest.approx(check.safety / check.required, rel=1e-7)


def test_a_standard_is_read_again_when_its_file_changes(tmp_path):
    path = tmp_path / "own.toml"
    for required in (1.5, 1.7, 1.5):
        path.write_text(f'extend = "iso"\n[required]\nbending = {required}\n')
        result = drivelife.rate(drivelife.load(PAIR, standard=path, plugins=INSTALLED))
        assert result.check("pinion", "bending").required == required


@pytest.mark.parametrize("power", ["75 kW", "-75 kW"])
def test_a_nominal_load_is_rated_as_two_equal_bins(power):
    nominal = drivelife.load(PAIR, changes={"load.power": power}, plugins=INSTALLED)
    nominal = attrs.evolve(nominal, load=attrs.evolve(nominal.load, application_factor=None))
    halves = [drivelife.Bin(torque_factor=1, share=0.5)] * 2
    binned = attrs.evolve(nominal, load=attrs.evolve(nominal.load, bins=halves))
    for one, two in zip(*(drivelife.rate(p).checks for p in (nominal, binned)), strict=True):
        assert one.safety == pytest.approx(two.safety, rel=1e-9)
        assert one.load_factor == pytest.approx(two.load_factor, rel=1e-6)
        assert one.values.keys() == two.values.keys()
        for symbol, value in one.values.items():
            assert value.value == pytest.approx(two.values[symbol].value, rel=1e-9), symbol


def test_finished_proofs_are_freed_without_the_garbage_collector():
    project = drivelife.load(EXAMPLES / "duty-cycle", plugins=INSTALLED)

    def alive():
        return sum(isinstance(thing, Case | Contact | Trace) for thing in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = alive()
        assert drivelife.rate(project).checks
        assert alive() == before
    finally:
        gc.enable()


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, attrs.evolve, lambda c: pickle.loads(pickle.dumps(c))]
)
def test_values_that_nobody_has_looked_at_go_with_a_copy(copied):
    project = drivelife.load(PAIR, plugins=INSTALLED)
    seen, unseen = (drivelife.rate(project, answers="safety").checks[0] for _ in range(2))
    assert isinstance(seen.values, dict) and seen.values["K_A"].value == 1.25
    assert isinstance(seen.settings, dict) and seen.settings["dynamic_method"].value == "B"
    assert copied(unseen) == seen
    assert not hasattr(unseen, "no_such_field")


def test_a_result_is_its_analysis_own_and_needs_no_collector_to_go():
    result = drivelife.rate(drivelife.load(PAIR, plugins=INSTALLED), answers="safety")
    analysis, gone, text = result.analysis, weakref.ref(result), result.to_json()
    del result
    assert gone() is None
    assert analysis.result.to_json() == text

    result = drivelife.rate(analysis.project, answers="safety")
    assert result.analysis.result is result
