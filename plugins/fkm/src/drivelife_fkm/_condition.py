"""Whether a steel has the strength of its name: its kind, heat treatment and hardness."""

from __future__ import annotations

from drivelife import Material
from drivelife.plugin import Case

from .materials import Steel

_CONTRADICTION = "material-kind"
_CARBURISED = ("case-hardened", "carbonitrided")
_QUENCHED = ("normalised", "quenched-tempered", "nitriding")
# The groups of steel that can have a material's kind, or a section's treatment.
_GROUPS = {
    "case-hardened": ("case-hardening",),
    "induction-hardened": _QUENCHED,
    "flame-hardened": _QUENCHED,
    "structural-steel": ("structural", "normalised"),
}
# Bars of 16MnCr5 come with 140 HB or more (+FP, Saarstahl's data sheet). The strengths are our
# own estimate from that, and depend on no quench.
_UNHARDENED = {"R_m_N": 470.0, "R_p_N": 280.0, "a_d_m": 0.0, "a_d_p": 0.0}
_MPA_PER_HV = 3.3
# Times its tabled strength: what a steel reaches that cannot be hardened, and one that can
_STRONGEST = 1.6, 2.2
# A stated strength may exceed its hardness's by this much: the conversion is not exact.
_SCATTER = 1.15


def check_kind(case: Case, material: Material, steel: Steel) -> None:
    """Report a kind or a treatment that the named steel cannot have."""
    for what, stated in (("kind", material.kind), ("treatment", case.element.treatment)):
        if stated in _GROUPS and steel.group not in _GROUPS[stated]:
            case.trace.block(
                _CONTRADICTION,
                f'the {what} "{stated}" does not fit {steel.name}, a {steel.group} steel',
            )
    if (R_m := material.tensile_strength or 0) > _STRONGEST[
        steel.group != "structural"
    ] * steel.R_m_N:
        case.trace.block(_CONTRADICTION, f"{steel.name} cannot have {R_m:g} MPa; name its steel")


def unhardened(case: Case, material: Material, steel: Steel) -> dict[str, float]:
    """What replaces a case-hardening steel's row if nothing says that the part is quenched."""
    given = case.trace.given
    hardened = material.kind == "case-hardened" or case.element.treatment in _CARBURISED
    measured = material.hardness or material.core_hardness
    stated = material.tensile_strength or given("R_m") or given("R_m_N")
    R_p = material.yield_strength or given("R_p") or given("R_p_N") or 0
    if (
        steel.group != "case-hardening"
        or hardened
        or measured
        or stated
        or R_p > _UNHARDENED["R_m_N"]
    ):
        return {}
    case.trace.warn(
        f"{steel.name} has its strength only once it is hardened, and is taken as soft, with "
        f'R_m = {_UNHARDENED["R_m_N"]:g} MPa; give the material kind = "case-hardened", or its '
        "tensile_strength and yield_strength"
    )
    return _UNHARDENED


def hardness_allows(case: Case, material: Material, R_m: float) -> float:
    """The share of a tabled strength that the material's lowest hardness bears out.

    A stated strength is kept, and is a finding if the hardness contradicts it.
    """
    stated = [hardness for hardness in (material.hardness, material.core_hardness) if hardness]
    if not stated:
        return 1.0
    softest = min(stated, key=lambda hardness: hardness.to("HV"))
    implied = _MPA_PER_HV * softest.to("HV")
    fact = f"{softest} stands for a tensile strength of about {implied:.0f} MPa, not {R_m:.0f} MPa"
    if material.tensile_strength or case.trace.given("R_m"):
        if R_m > _SCATTER * implied:
            case.trace.block(_CONTRADICTION, fact)
        return 1.0
    if R_m > implied:
        case.trace.warn(f"{fact}; both strengths are lowered to match")
    return min(implied / R_m, 1.0)
