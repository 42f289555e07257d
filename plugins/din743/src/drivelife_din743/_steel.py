"""The strength of a section's material, from the table or from what the project gives."""

from __future__ import annotations

import re
from collections.abc import Iterator

import attrs

from drivelife import InputError, Material
from drivelife.plugin import Case, NotRatedError, suggest

from ._tables import DATA
from .strength import technological_size_factor

_QUENCHED = ("quenched-tempered", "nitriding")
_CARBURISING = ("case-hardening", "case-hardening-CrNiMo")
# The groups that can have each kind of wrought steel, or a treatment of that name. The first is
# taken for a steel that the table lacks.
_GROUPS = {
    "case-hardened": _CARBURISING,
    "induction-hardened": _QUENCHED,
    "flame-hardened": _QUENCHED,
    "structural-steel": ("structural", "quenched-tempered"),
}
_OTHER_KINDS = (
    None,
    "through-hardened",
    "through-hardened-carbon",
    "nitrided",
    "nitrided-through-hardened",
    "nitrocarburized",
)
_LETTERS = {"tensile": "B", "yield": "S"}
# Our own low estimate of a case-hardening steel as it is delivered, with 140 HB.
_UNHARDENED = (470.0, 280.0)
_MPA_PER_HV = 3.3
# Times its tabled strength: what a steel reaches that cannot be hardened, and one that can
_STRONGEST = 1.6, 2.2
# A stated strength may exceed its hardness's by this much: the conversion is not exact.
_SCATTER = 1.15
# Of its tabled yield ratio, a steel keeps at least this share in a softer condition.
_LEAST_YIELD = 0.75
_STEEL_MODULUS = (180_000, 230_000)  # MPa
_COLDEST, _HOTTEST = -40, 150  # °C
_LARGEST = 500  # mm


@attrs.frozen
class _Row:
    name: str
    group: str
    sigma_B: float
    sigma_S: float


def _row(material: Material) -> _Row | None:
    """Without +N or +QT, the weakest condition that the table has."""
    grade, _, condition = (material.steel or "").replace(" ", "").upper().partition("+")
    # Toughness and purity classes do not change the strength.
    grade = re.sub(r"^(S\d{3})(?:JR|J0|J2|K2)$|^(C\d\d)[ER]$", r"\1\2", grade)
    found = []
    for name, row in DATA.tables["steels"].items():
        its_grade, _, its_condition = name.upper().partition("+")
        fits = ("", "N", "AR") if row[0] == "structural" else ("", its_condition)
        if grade == its_grade and condition in fits:
            found.append(_Row(name, *row))
    return min(found, key=lambda row: row.sigma_B, default=None)


def _stated(case: Case, material: Material, which: str) -> float | None:
    """The "tensile" or "yield" strength that the project gives, in any form."""
    symbol, given = f"sigma_{_LETTERS[which]}", case.trace.given
    found = given(symbol) or getattr(material, f"{which}_strength") or given(f"{symbol}_dB")
    return float(found) if found else None


def _uncovered(material: Material) -> str | None:
    if material.kind not in (*_GROUPS, *_OTHER_KINDS):
        return f"only wrought steel is covered, not {material.kind}"
    if (E := material.youngs_modulus) and not _STEEL_MODULUS[0] <= E <= _STEEL_MODULUS[1]:
        return f"only wrought steel is covered, and a Young's modulus of {E:g} MPa is not a steel's"
    return None


def missing_strengths(case: Case) -> Iterator[tuple[str, str, str]]:
    """The key, the problem and the remedy."""
    material = case.material
    if material is None:
        remedy = 'Name a material that has a steel, such as steel = "42CrMo4".'
        yield f"shafts.{case.element.shaft}.material", "is needed for its sections", remedy
        return
    lacking = [f"{which}_strength" for which in _LETTERS if not _stated(case, material, which)]
    if not lacking or _row(material) or _uncovered(material):
        return
    key, keys = f"materials.{material.name}", " and ".join(lacking)
    if material.steel:
        remedy = f"{suggest(material.steel, DATA.tables['steels'])} For another, give {keys}."
        yield f"{key}.steel", f"the steel '{material.steel}' is not in DIN 743's table", remedy
    else:
        yield key, f"lacks {keys}", 'Give what it lacks, or name its steel (steel = "42CrMo4").'


def strengths_of(case: Case, diameter: float) -> tuple[float, float]:
    """sigma_B and sigma_S in the component. ``diameter`` is the largest at the section."""
    material, trace = case.material, case.trace
    assert material is not None
    if reason := _uncovered(material):
        raise NotRatedError(reason, code="material-not-covered")
    _check_temperature(case)
    row = _row(material)
    group = trace.setting("steel_group") or (
        row.group if row else _GROUPS.get(str(material.kind), _QUENCHED)[0]
    )
    if row:
        _check_condition(case, material, row)
    soft = row is not None and _is_unhardened(case, material, row)
    if soft:
        sigma_B = trace("sigma_B", _UNHARDENED[0], origin="default")
        sigma_S = trace.fact("sigma_S", _stated(case, material, "yield"), _UNHARDENED[1])
    else:
        sigma_B, sigma_S = (_in_component(case, material, w, group, diameter) for w in _LETTERS)
    if row and _stated(case, material, "tensile") and not _stated(case, material, "yield"):
        # A steel that is stated to be softer than its row yields earlier too.
        sigma_S = trace("sigma_S", min(sigma_S, sigma_B * row.sigma_S / row.sigma_B))
    elif row and not _stated(case, material, "tensile") and not soft:
        most = sigma_S / _LEAST_YIELD * row.sigma_B / row.sigma_S
        if _stated(case, material, "yield") and most < sigma_B:
            trace.warn(f"so low a yield strength lowers sigma_B to {most:.0f} MPa; state it too")
            sigma_B = trace("sigma_B", most)
    if sigma_S > sigma_B:
        raise InputError(
            f"the yield strength, {sigma_S:.0f} MPa, is above the tensile strength, "
            f"{sigma_B:.0f} MPa",
            key=f"materials.{material.name}",
            remedy="Give both as they are in the component.",
        )
    if (share := _hardness_allows(case, material, sigma_B)) < 1:
        sigma_B, sigma_S = trace("sigma_B", share * sigma_B), trace("sigma_S", share * sigma_S)
    if sigma_B > 2000:
        raise NotRatedError(
            f"sigma_B = {sigma_B:.0f} MPa is beyond DIN 743, which ends at 2000 MPa",
            code="material-not-covered",
        )
    return float(sigma_B), float(sigma_S)


def _in_component(case: Case, material: Material, which: str, group: str, diameter: float) -> float:
    """A strength that the material states is that of the part, and takes no size factor."""
    trace, symbol, row = case.trace, f"sigma_{_LETTERS[which]}", _row(material)
    if given := trace.given(symbol):
        return float(given)
    if stated := getattr(material, f"{which}_strength"):
        K1 = technological_size_factor(group, which, diameter)
        if K1 < 0.95 and stated > 1.01 * K1 * getattr(row, symbol, 0):
            trace.warn(
                f"the material's {symbol} is taken to hold in the part, at {diameter:g} mm; if it "
                f"is a small specimen's, give it as {symbol}_dB to apply the size factor"
            )
        return float(trace(symbol, stated, origin="given"))

    def size_factor() -> float:
        if not row and not trace.setting("steel_group"):
            trace.warn(
                f"the material '{material.name}' is taken as {group} steel; if it is another, "
                "give steel_group"
            )
        return float(technological_size_factor(group, which, _effective_diameter(case, diameter)))

    specimen = trace(f"{symbol}_dB", lambda: getattr(row, symbol))
    return float(trace(symbol, specimen * trace(f"K1_{which}", size_factor)))


def _effective_diameter(case: Case, diameter: float) -> float:
    trace = case.trace
    segments = case.project.shafts[case.element.shaft].segments
    bar = max(max(s.diameter, s.end_diameter or 0) for s in segments)
    if bar > diameter and trace.given("d_eff") is None:
        trace.warn(
            f"the shaft is taken to be turned from a heat-treated bar, so d_eff = {bar:g} mm; if "
            "it is treated after turning, give d_eff in options.din743"
        )
    d_eff = float(trace("d_eff", bar, origin="default"))
    if d_eff > _LARGEST:
        trace.block(
            "too-large",
            f"the size factor K1 ends at {_LARGEST} mm; give the tensile_strength and "
            "yield_strength that the forge guarantees",
        )
    return d_eff


def _check_condition(case: Case, material: Material, row: _Row) -> None:
    if row.name.startswith("C") and "+" not in str(material.steel):
        case.trace.warn(f"'{material.steel}' is taken as {row.name}; name its condition")
    for what, stated in (("kind", material.kind), ("treatment", case.element.treatment)):
        quenched = stated == "structural-steel" and row.name.endswith("+QT")
        if quenched or row.group not in _GROUPS.get(str(stated), (row.group,)):
            case.trace.block(
                "material-kind",
                f'the {what} "{stated}" does not fit {row.name}, a {row.group} steel',
            )
    if (sigma_B := material.tensile_strength or 0) > _STRONGEST[
        row.group != "structural"
    ] * row.sigma_B:
        case.trace.block("material-kind", f"{row.name} cannot have {sigma_B:g} MPa; name its steel")


def _is_unhardened(case: Case, material: Material, row: _Row) -> bool:
    """Whether it is a case-hardening steel, and nothing says that the part is quenched."""
    if (
        row.group not in _CARBURISING
        or material.kind == "case-hardened"
        or case.element.treatment in ("case-hardened", "carbonitrided")
        or material.hardness
        or material.core_hardness
        or case.trace.setting("steel_group")
        or _stated(case, material, "tensile")
        or (_stated(case, material, "yield") or 0) > _UNHARDENED[0]
    ):
        return False
    case.trace.warn(
        f"{row.name} has its strength only once it is hardened, and is taken as soft, with "
        f'sigma_B = {_UNHARDENED[0]:g} MPa; give the material kind = "case-hardened", or its '
        "tensile_strength and yield_strength"
    )
    return True


def _hardness_allows(case: Case, material: Material, sigma_B: float) -> float:
    """The share of a tabled strength that the lowest hardness bears out. A stated one is kept."""
    stated = [hardness for hardness in (material.hardness, material.core_hardness) if hardness]
    if not stated:
        return 1.0
    softest = min(stated, key=lambda hardness: hardness.to("HV"))
    implied = _MPA_PER_HV * softest.to("HV")
    fact = f"{softest} stands for a tensile strength of about {implied:.0f} MPa, not {sigma_B:.0f}"
    if material.tensile_strength or case.trace.given("sigma_B"):
        if sigma_B > _SCATTER * implied:
            case.trace.block("material-kind", fact)
        return 1.0
    if sigma_B > implied:
        case.trace.warn(f"{fact}; both strengths are lowered to match")
    return min(implied / sigma_B, 1.0)


def _check_temperature(case: Case) -> None:
    own = case.element.temperature
    T = case.lubricant.temperature if own is None else own
    if T is not None and not _COLDEST <= T <= _HOTTEST:
        raise NotRatedError(
            f"{T:g} °C is outside the range of DIN 743, {_COLDEST} to {_HOTTEST} °C",
            code="too-hot" if T > _HOTTEST else "too-cold",
        )
