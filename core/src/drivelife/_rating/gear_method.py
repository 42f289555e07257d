"""Gear methods supply stress and strength; this module makes proofs of them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, ClassVar, cast

import attrs
import numpy as np

from .._base.errors import InputError, NotRatedError, located
from .._base.numerics import Array
from .._mechanics.tool_tip import USUAL_ROOT_RADIUS
from .._plugins.blame import WrongAnswerError
from . import fatigue
from .case import Case, Probe
from .contact import Contact
from .fatigue import SNCurve
from .method import Method, Proof
from .reliability import ReliabilityModel
from .results import Value
from .stated_shaft import check_stated_shaft
from .tooth_spectra import ToothLoads, usage
from .tooth_stress import ToothSpectrum, ToothStress, fault_of
from .trace import OwnTrace, record

STRESSED = ("root", "flank", "static-root", "static-flank")
# The values that the core adds to a gear's check, each without its number
_ADDED = {
    symbol: Value(math.nan, unit, source=source, equation=f"{symbol} = {equation}")
    for symbol, unit, source, equation in (
        (
            "T_load",
            "N·m",
            "this bin's torque at the load's shaft",
            "the torque of the most damaging bin, or of the peak, without K_A",
        ),
        ("n_load", "rpm", "this bin's speed at the load's shaft", "the speed of that bin"),
        (
            "T_1",
            "N·m",
            "this bin's torque at the pinion",
            "T_load through the train's ratios and losses",
        ),
        ("n_1", "rpm", "this bin's speed of the pinion", "n_load through the train's ratios"),
        (
            "N_L",
            "",
            "loads on this side of a tooth in the life",
            "the sum of the loads on this side of a tooth, over all bins and meshes",
        ),
        (
            "Y_M",
            "",
            "peak over equivalent pulsating stress",
            "s_1 / (s_1 + w_M * s_2); s_1 and s_2 are the stresses under the most damaging cycle's "
            "loads on this and the other flank, and w_M is the method's weight of a reversal",
        ),
    )
}
_EQUATIONS = {
    "x_E": "x_E = x + thickness_allowance / (2 * m_n * tan(alpha_n)) if that is stated, else the "
    "shift that gives the stated span or dimension over balls",
    "rho_fP": "rho_fP = the largest radius that fits on the tip of the tool",
}


class GearMethod(Method):
    """A gear method. It implements ``stress``, and gets spectra, reversals and Miner's rule.

    ``modes`` says what each mode stresses: "root" or "flank" in fatigue, "static-root" or
    "static-flank" under the peak load. ``reliability`` is the probability of survival of its
    strengths. The core scales curves to another level, unless the method ``applies_reliability``
    itself, by ``contact.reliability_factor``.

    While the core searches for the load factor, ``prove`` gives the safety alone. A class that
    overrides it gets whole proofs from it, unless that same class sets ``brief_proofs``.
    """

    kind = "gear"
    modes: ClassVar[Mapping[str, str]]
    reliability: float | None = None
    applies_reliability: bool = False
    brief_proofs: ClassVar[bool] = True

    def stress(self, contact: Contact, mode: str) -> ToothStress:
        """Stress and strength of ``contact.gear``. Warn, don't raise, about single loads."""
        raise NotImplementedError

    def evaluate(self, contact: Contact, mode: str) -> ToothStress:
        """``stress``, checked, at the project's reliability and with its Miner variant."""
        case, stressed = contact.case, self.modes[mode]
        model = self._reliability_model(contact, stressed) if case.reliability else None
        if not isinstance(case, Probe):
            check_stated_shaft(contact)
        found = self.stress(contact, mode)
        if fault := fault_of(found, len(contact.torque)):
            raise WrongAnswerError(fault, self.stress)
        curve = found.curve
        if stressed.startswith("static"):
            if len(curve.cycles) > 1 or curve.slope or curve.cycles[0] != 1:
                curve = SNCurve.fixed(curve.stresses[0])
        elif rule := case.rules.damage.rule:
            curve = curve.with_rule(rule)
        if model and not self.applies_reliability:
            curve = curve.scaled(contact.reliability_factor)
        shape = contact.torque.shape
        return ToothStress(
            _spread(found.stress, shape),
            curve,
            reversal=_spread(found.reversal, shape),
            compression=_spread(found.compression, shape),
            dynamic_factor=_spread(found.dynamic_factor, shape),
        )

    def _reliability_model(self, contact: Contact, stressed: str) -> ReliabilityModel | None:
        """Set the contact's reliability factor, and return the model if one was needed."""
        model = _chosen_model(self, contact.case)
        if model and self.reliability and contact.case.reliability:
            trace = contact.trace.of(model)
            with contact.case.project.plugins.blaming(model):
                factor = float(
                    model.factor(
                        contact, stressed, self.reliability, contact.case.reliability, trace
                    )
                )
                if not 0 < factor < math.inf:
                    raise ValueError(f"it returned the factor {factor}")
            contact.reliability_factor = factor
            contact.trace.include(trace)
        elif contact.case.reliability and self.reliability is None:
            contact.trace.warn(
                f"'{self.name}' states no reliability, so the project's level does not apply"
            )
        return model

    def prove(self, case: Case, mode: str) -> Proof:
        stressed = self.modes[mode]
        if not case.train.engagements(case.element.name):
            raise NotRatedError("it is in no mesh")
        limit = case.rules.damage.limit or 1.0
        loads = ToothLoads(case, stressed, lambda contact: self.evaluate(contact, mode))
        flanks = loads.sides(limit)
        safety, weakest = math.inf, None
        for _, side in flanks:
            if weakest is None or usage(side, safety, limit) > 1:
                safety, weakest = fatigue.safety(side, limit), side
        if isinstance(case, Probe):
            return Proof(safety)
        reliability = (
            case.reliability if self.reliability and case.reliability else self.reliability
        )
        if weakest is None or math.isinf(safety):
            case.trace.warn(
                "it carries no load"
                if stressed.startswith("static")
                else "it carries no load while it turns"
            )
            return Proof(math.inf, life=math.inf, reliability=reliability)

        required = case.required(mode)
        life = min([_life_factor(side, required, limit) for _, side in flanks]) * case.life
        spectrum, row = _most_damaging(weakest, safety)
        self._report(case, stressed, weakest, spectrum, row)
        return Proof(
            safety,
            life=life,
            reliability=reliability,
            bin=spectrum.rows.item(row),
            spectra=weakest,
            mesh=spectrum.label,
            by_state=lambda: loads.by_state(next(i for i, s in flanks if s is weakest), safety),
        )

    def _report(
        self, case: Case, stressed: str, side: list[ToothSpectrum], worst: ToothSpectrum, row: int
    ) -> None:
        """Put the values of the most damaging bin on the case's trace."""
        contact, trace = worst.contact, cast(OwnTrace, case.trace)
        trace.include(contact.trace)
        if contact.case is not case:
            _report_part(trace, worst, row)
        trace.add("T_load", worst.torque.item(row), _ADDED["T_load"])
        trace.add("n_load", worst.speed.item(row), _ADDED["n_load"])
        if not stressed.startswith("static"):
            trace.add("N_L", sum(map(_loads_on, side)), _ADDED["N_L"])
            damage = case.rules.damage
            trace.add_all(_miner_settings(damage.rule, damage.limit))
        if stressed == "root":
            trace.add("Y_M", worst.mean_stress_factor.item(row), _ADDED["Y_M"])
        if contact.mesh.name in case.train.pairs:
            trace.add_all(contact.trace.once(_geometry_facts, _geometry_facts, contact))
        if case.reliability and (model := _chosen_model(self, case)):
            with case.project.plugins.blaming(model):
                trace.note(
                    model.annotate(
                        trace.values(int(worst.rows[row])),
                        contact.reliability_factor,
                        case.reliability,
                    )
                )


def _spread(values: Any, shape: tuple[int, ...]) -> Array:
    """One for each load."""
    found = np.empty(shape)
    if isinstance(values, float):
        found.fill(values)
    else:
        found[...] = values
    return found


def gives_brief_proofs(method: Method) -> bool:
    """Whether no ``prove`` that is at work in it counts on whole proofs."""
    classes = [vars(cls) for cls in type(method).__mro__ if cls is not Method]
    proving = [own for own in (vars(method), *classes) if "prove" in own]
    return isinstance(method, GearMethod) and all(own.get("brief_proofs") for own in proving)


def _most_damaging(side: list[ToothSpectrum], safety: float) -> tuple[ToothSpectrum, int]:
    """A spectrum, and its row."""
    if len(side) == len(side[0].stress) == 1:
        return side[0], 0
    damages = [spectrum.damage(safety * (1 + 1e-9)) for spectrum in side]
    worst = max(range(len(side)), key=lambda i: damages[i].max())
    return side[worst], int(damages[worst].argmax())


def _loads_on(spectrum: ToothSpectrum) -> float:
    cycles, factor = spectrum.cycles, spectrum.mean_stress_factor
    if len(cycles) == 1:
        return float(cycles.item() * (factor.item() > 0))
    return float(cycles[factor > 0].sum())


@lru_cache(16, typed=True)
def _miner_settings(rule: str | None, limit: float | None) -> dict[tuple[str, str], Value]:
    curve = rule or "the method's curve"
    return {
        ("setting", "damage.rule"): Value(curve, "", "given" if rule else "default"),
        ("setting", "damage.limit"): Value(limit or 1.0, "", "given" if limit else "default"),
    }


def _report_part(trace: OwnTrace, worst: ToothSpectrum, row: int) -> None:
    """In a part of a gear's load, the load's torque and speed only stand for the gear's own."""
    contact, at = worst.contact, worst.rows.item(row)
    state = contact.case.train.solved.regime.state
    same = "at the load's shaft that gives the teeth this bin's"
    where = f", in the state '{state}'" if state else ""
    for symbol, what, values in (
        ("T_load", "torque", worst.torque),
        ("n_load", "speed", worst.speed),
    ):
        like = attrs.evolve(_ADDED[symbol], source=f"the {what} {same}{where}")
        trace.add(symbol, values.item(row), like)
    trace.add("T_1", contact.torque.item(at), _ADDED["T_1"])
    trace.add("n_1", contact.speed.item(at), _ADDED["n_1"])


def _chosen_model(method: GearMethod, case: Case) -> ReliabilityModel | None:
    if method.reliability is None or case.reliability in (None, method.reliability):
        return None
    name = case.rules.reliability.model
    with located("reliability.model", case.project.file or "project"):
        if name is None:
            raise InputError(
                "is needed for another reliability level", remedy='Give one, such as "normal".'
            )
        return case.project.plugins.get(ReliabilityModel, name)


@cache
def _fact(symbol: str, unit: str, origin: str) -> Value:
    """Without its number."""
    equation = _EQUATIONS[symbol] if origin == "computed" else ""
    return Value(math.nan, unit, origin, "geometry", equation)


def _geometry_facts(contact: Contact) -> dict[str, Any]:
    """The geometry that has defaults, so that every check shows which were taken."""
    g, gear = contact.gear, contact.gear.gear
    measured = (gear.span, gear.balls, gear.thickness_allowance) != (None,) * 3
    radius = gear.rack.root_radius if g.rho_fP == gear.rack.root_radius else None
    unstated = "default" if g.rho_fP == USUAL_ROOT_RADIUS else "computed"
    return {
        symbol: record(value, _fact(symbol, unit, otherwise if given is None else "given"))
        for symbol, value, unit, given, otherwise in (
            ("alpha_n", math.degrees(g.alpha_n), "deg", gear.pressure_angle, "default"),
            ("beta", math.degrees(g.beta), "deg", gear.helix_angle, "default"),
            ("x", g.x, "", gear.profile_shift, "default"),
            ("x_E", g.x_E, "", gear.generating_shift, "computed" if measured else "default"),
            ("h_fP", g.h_fP, "", gear.rack.dedendum, "default"),
            ("rho_fP", g.rho_fP, "", radius, unstated),
            ("d_a", abs(g.d_a), "mm", gear.tip_diameter, "default"),
            ("a", abs(contact.pair.a), "mm", contact.mesh.centre_distance, "default"),
        )
    }


def _life_factor(side: list[ToothSpectrum], required: float, limit: float) -> float:
    damage = fatigue.damage(side, required)
    if not damage:
        return math.inf
    return 0.0 if damage > fatigue.static_limit(side) else limit / damage
