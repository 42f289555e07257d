"""The strength of a section's material, from the table or from what the project gives."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from drivelife import InputError, Material
from drivelife.plugin import Case, NotRatedError

from . import _condition, materials
from ._tables import group_constants

_GROUP_OF_KIND = {
    None: "quenched-tempered",
    "case-hardened": "case-hardening",
    "through-hardened": "quenched-tempered",
    "through-hardened-carbon": "quenched-tempered",
    "induction-hardened": "quenched-tempered",
    "flame-hardened": "quenched-tempered",
    "nitrided": "nitriding",
    "nitrided-through-hardened": "quenched-tempered",
    "nitrocarburized": "quenched-tempered",
    "structural-steel": "structural",
}
_COLDEST, _CREEP, _HOTTEST = -40, 350, 500  # °C
# Of its tabled yield ratio, a steel keeps at least this share in a softer condition.
_LEAST_YIELD = 0.75
_STEEL_MODULUS = (180_000, 230_000)  # MPa


@attrs.frozen
class Strength:
    """In the component at room temperature. ``creep`` is R_m,Tt and R_p,Tt, where they count."""

    group: str
    R_m: float
    R_p: float
    temperature: float
    creep: tuple[float, float] | None

    @property
    def constants(self) -> dict[str, Any]:
        return group_constants(self.group)


def strength_of(case: Case, diameter: float) -> Strength:
    material, trace = _material(case), case.trace
    row = _row(case, material)
    chosen = trace.setting("steel_group")
    group = chosen or (row.group if row else _GROUP_OF_KIND[material.kind])
    if not row and not chosen:
        trace.warn(
            f"the material '{material.name}' is taken as {group} steel; if it is another, give "
            "steel_group. Austenitic steel is not covered"
        )
    constants = group_constants(group)
    if row:
        own = attrs.asdict(row)
        constants |= own if group == row.group else {key: own[key] for key in ("R_m_N", "R_p_N")}
        _condition.check_kind(case, material, row)
        if not chosen:
            constants |= _condition.unhardened(case, material, row)
    R_m = _in_component(case, "m", material.tensile_strength, constants, diameter)
    R_p = _in_component(case, "p", material.yield_strength, constants, diameter)
    if row and _states(case, "m") and not _states(case, "p"):
        # A steel that is stated to be softer than its row yields earlier too.
        R_p = trace("R_p", min(R_p, R_m * row.R_p_N / row.R_m_N))
    elif row and _states(case, "p") and not _states(case, "m"):
        most = R_p / _LEAST_YIELD * row.R_m_N / row.R_p_N
        if most < R_m:
            trace.warn(f"so low a yield strength lowers R_m to {most:.0f} MPa; state it too")
            R_m = trace("R_m", most)
    if R_p > R_m:
        raise InputError(
            f"the yield strength, {R_p:.0f} MPa, is above the tensile strength, {R_m:.0f} MPa",
            key=f"materials.{material.name}",
            remedy="Give both as they are in the component.",
        )
    if (share := _condition.hardness_allows(case, material, R_m)) < 1:
        R_m, R_p = trace("R_m", share * R_m), trace("R_p", share * R_p)
    if R_m > 1600:
        raise NotRatedError(
            f"R_m = {R_m:.0f} MPa is beyond the guideline, which ends at 1600 MPa",
            code="material-not-covered",
        )
    if R_m > 1400:
        trace.warn("above R_m = 1400 MPa the guideline applies only with caution")
    temperature = _temperature(case)
    return Strength(group, R_m, R_p, temperature, _creep(case, temperature))


def _states(case: Case, which: str) -> bool:
    """Whether the project gives R_m or R_p, in any form."""
    material, given = _material(case), case.trace.given
    stated = material.tensile_strength if which == "m" else material.yield_strength
    return bool(stated or given(f"R_{which}") or given(f"R_{which}_N"))


def _material(case: Case) -> Material:
    material = case.material
    if material is None:
        raise InputError(
            f"is needed for the section '{case.element.name}'",
            key=f"shafts.{case.element.shaft}.material",
            remedy='Name a material that has a steel, such as steel = "42CrMo4".',
        )
    if material.kind not in _GROUP_OF_KIND:
        raise NotRatedError(
            f"only wrought steel is covered, not {material.kind}", code="material-not-covered"
        )
    if (E := material.youngs_modulus) and not _STEEL_MODULUS[0] <= E <= _STEEL_MODULUS[1]:
        raise NotRatedError(
            f"only wrought steel is covered, and a Young's modulus of {E:g} MPa is not a steel's",
            code="material-not-covered",
        )
    return material


def _row(case: Case, material: Material) -> materials.Steel | None:
    if material.steel is None:
        return None
    try:
        row = materials.steel(material.steel)
    except InputError as error:
        if material.tensile_strength or case.trace.given("R_m") or case.trace.given("R_m_N"):
            return None
        error.key = f"materials.{material.name}.steel"
        error.remedy += " For another steel, give tensile_strength and yield_strength."
        raise
    if row.name.startswith("C") and "+" not in material.steel:
        case.trace.warn(f"'{material.steel}' is taken as {row.name}; name its condition")
    return row


def _in_component(
    case: Case, which: str, stated: float | None, constants: dict[str, Any], diameter: float
) -> float:
    """R_m or R_p. One that the material states is that of the part, and takes no size factor."""
    trace, symbol = case.trace, f"R_{which}"
    d_eff_N = constants.get(f"d_eff_N_{which}", constants["d_eff_N"])
    a_d, standard = constants[f"a_d_{which}"], constants.get(f"{symbol}_N")
    if given := trace.given(symbol):
        return float(given)
    if stated:
        K_d = materials.size_factor(min(diameter, constants["d_eff_max"]), d_eff_N, a_d)
        if K_d < 0.95 and stated > 1.01 * K_d * (standard or 0):
            trace.warn(
                f"the material's {symbol} is taken to hold in the part, at {diameter:g} mm; if it "
                f"is a small specimen's, give it as {symbol}_N to apply the size factor"
            )
        return float(trace(symbol, stated, origin="given"))
    standard = trace.given(f"{symbol}_N") or standard
    if standard is None:
        raise InputError(
            f"has no {'tensile' if which == 'm' else 'yield'} strength for the section "
            f"'{case.element.name}'",
            key=f"materials.{_material(case).name}",
            remedy='Name its steel (steel = "42CrMo4"), or give tensile_strength and '
            "yield_strength.",
        )

    def size_factor() -> float:
        d_eff = _effective_diameter(case, diameter, constants["d_eff_max"])
        if d_eff > constants["d_eff_max"]:
            trace.warn(
                f"the size factor is level from {constants['d_eff_max']} mm, as for rolled steel; "
                "for a forging, give its tensile_strength and yield_strength"
            )
        d_eff = min(d_eff, constants["d_eff_max"])
        return float(
            materials.size_factor(d_eff, trace("d_eff_N", d_eff_N), trace(f"a_d_{which}", a_d))
        )

    standard, K_d = trace(f"{symbol}_N", standard), trace(f"K_d_{which}", size_factor)
    if not 0 < K_d <= 2:
        raise InputError(
            f"the size factor K_d_{which} is {K_d:.3g}", remedy=f"Check a_d_{which} and d_eff."
        )
    return float(trace(symbol, K_d * standard))


def _effective_diameter(case: Case, diameter: float, level_from: float) -> float:
    """The guideline's example takes the section's own beside a step of 1.19; DIN 743's take the
    larger. Beyond such a step, the shaft is taken to be cut from a bar that was treated whole.
    """
    segments = case.project.shafts[case.element.shaft].segments
    bar = max(max(s.diameter, s.end_diameter or 0) for s in segments)
    d_eff = float(np.interp(bar / diameter, [1.2, 1.3], [diameter, bar]))
    if min(d_eff, level_from) > diameter and case.trace.given("d_eff") is None:
        case.trace.warn(
            f"the shaft is taken to be turned from a heat-treated bar, so d_eff = {d_eff:.4g} mm; "
            "if it is treated after turning, give d_eff in options.fkm"
        )
    return float(case.trace("d_eff", d_eff, origin="default"))


def _temperature(case: Case) -> float:
    oil = case.lubricant.temperature
    T = float(case.trace.fact("T", case.element.temperature, 20.0 if oil is None else oil))
    if not _COLDEST <= T <= _HOTTEST:
        raise NotRatedError(
            f"{T:g} °C is outside the guideline's range for steel, {_COLDEST} to {_HOTTEST} °C",
            code="too-hot" if T > _HOTTEST else "too-cold",
        )
    return T


def _creep(case: Case, T: float) -> tuple[float, float] | None:
    rupture, limit = case.trace.given("R_m_Tt"), case.trace.given("R_p_Tt")
    if rupture and limit:
        case.trace.warn(
            "the creep strengths hold for the time that they were given for, whatever life is "
            "reported; creep and fatigue are not combined"
        )
        return rupture, limit
    if T > _CREEP:
        raise NotRatedError(
            f"above {_CREEP} °C creep governs; give the creep strength R_m_Tt and the creep limit "
            "R_p_Tt in options.fkm",
            code="too-hot",
        )
    if rupture or limit:
        raise InputError("has only one creep strength", remedy="Give both R_m_Tt and R_p_Tt.")
    return None
