"""One gear of a mesh: its material and tolerances, with the options that apply to it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal

from drivelife import Hardness, InputError
from drivelife.geometry import GearGeometry
from drivelife.plugin import Contact, Trace, elastic_constants

from . import load_factors
from ._kept import Once, fixed, loaded
from ._material import Facts, allowable, is_too_soft
from ._missing import MissingFactError, lacking
from ._numbers import highest
from ._tables import properties
from .tolerances import Tolerances, tolerances_1995, tolerances_2013

# edition: the tolerances, their classes, and the largest diameter and face width
_SYSTEMS = {
    2019: (tolerances_2013, range(1, 12), 15_000, 1200),
    2006: (tolerances_1995, range(13), 10_000, 1000),
}
# For the search of further missing facts. This kind is one that asks for the fewest.
_STAND_INS = {
    "kind": "case-hardened",
    "hardness": Hardness(250, "HB"),
    "accuracy": 6,
    "flank_roughness": 4.0,
    "root_roughness": 16.0,
    "rim_thickness": 10.0,
}
# Besides its tolerances, all that a gear traces for its mesh, with the property that does so
_FACTS = {"E": "E", "nu": "nu", "sigma_Hlim": "sigma_Hlim", "m_star": "mass"}


@lru_cache(maxsize=64)  # a gear's are also asked for as a mate's
def _tolerances(edition: int, accuracy: int, d: float, m_n: float, b: float) -> Tolerances:
    return _SYSTEMS[edition][0](accuracy, d, m_n, b)


class Member:
    """Values go on this gear's ``trace``; warnings go to the check, also from the mate."""

    def __init__(
        self, contact: Contact, geometry: GearGeometry, trace: Trace, edition: int, once: Once
    ) -> None:
        self.geometry, self.gear, self.trace = geometry, geometry.gear, trace
        self.name, self.once = geometry.gear.name, once
        self.material = contact.case.project.materials[self.gear.material]
        self._contact, self._warn, self._edition = contact, contact.trace.warn, edition

    def needs(self, fact: str, instead: str) -> Any:
        """A fact of the gear or of its material, unless the symbols ``instead`` are given."""
        owner = self.gear if hasattr(self.gear, fact) else self.material
        if (value := getattr(owner, fact)) is not None:
            return value
        table = "gears" if owner is self.gear else "materials"
        error = MissingFactError(
            "is missing",
            key=f"{table}.{owner.name}.{fact}",
            remedy="Give it" + (f", or {instead} under options.iso6336." if instead else "."),
        )
        return lacking(error, instead, _STAND_INS[fact])

    def restate(self) -> None:
        """Trace its own values in place of the mate's, which came with the mate's work."""
        recorded = self.trace.recorded
        for symbol, name in _FACTS.items():
            if recorded(symbol) is not None:
                getattr(self, name)
        for symbol in Tolerances._fields:
            if recorded(symbol) is not None:
                self.deviation(symbol)

    @property
    def kind(self) -> str:
        return self.material.kind or str(self.needs("kind", ""))

    @loaded
    def surface(self) -> str:
        """It decides Z_W. A mate gains nothing from one that is too soft for a hardened kind."""
        surface = str(properties(self.kind)["surface"])
        if surface == "hard" and is_too_soft(self.material, "sigma_Hlim", self.kind, "ML"):
            return "doubtful"
        return surface

    @loaded
    def blank(self) -> Any:
        return self._contact.blank(self.geometry)

    @loaded
    def helix_width(self) -> float:
        return self.geometry.b / (2 if self.gear.double_helical else 1)

    @fixed
    def E(self) -> Any:
        return elastic_constants(self.material, self.trace, ("E", None))[0]

    @property
    def nu(self) -> Any:
        nu = elastic_constants(self.material, self.trace)[1]
        if nu > 0.5:
            raise InputError("is above 0.5", key="options.iso6336.nu", remedy="Steel has 0.3.")
        return nu

    @property
    def blank_factor(self) -> float | None:
        """C_R, or None for a solid disc."""
        if self.gear.web_width is None:
            return None
        stated = self.needs("rim_thickness", "C_R")
        rim = min(stated, self.blank.rim_thickness or stated) / self.geometry.m_n
        return float(load_factors.gear_blank_factor(self.gear.web_width / self.geometry.b, rim))

    @fixed
    def mass(self) -> Any:
        """m*, with the inertia of the gears that are one body with this one."""
        return self.trace("m_star", lambda: self._own_mass + self.mass_of(self.blank.coaxial))

    @property
    def mass_alone(self) -> Any:
        given = self.trace.given("m_star")
        return self._own_mass if given is None else given

    def mass_of(self, shares: Iterable[tuple[str, float]]) -> Any:
        """Shares of other gears' inertia, referred to this one's base circle and face."""
        case, g, total = self._contact.case, self.geometry, 0.0
        for name, share in (pair for pair in shares if pair[1]):
            other = case.train.gears[name]
            member = Member(
                self._contact, other, case.neighbour(name).trace, self._edition, self.once
            )
            total += share * member.mass_alone * (other.d_b / g.d_b) ** 2 * other.b / g.b
        return total

    @property
    def _own_mass(self) -> Any:
        """Without a rim it is that of a solid disc: ISO/TR 6336-30 takes a ring so, too."""
        g, rim, trace = self.geometry, self.gear.rim_thickness, self.trace
        if rim is None:
            d_i = trace("d_i", self.blank.bore, origin="computed" if self.blank.bore else "default")
        else:
            d_i = trace(
                "d_i", max(g.d_f - 2 * rim, self.blank.bore) if g.z > 0 else 2 * rim - g.d_f
            )
        if d_i < 0 or (d_i and g.sign * d_i >= g.d_f):
            raise InputError(
                f"leaves '{self.gear.name}' no rim: its root circle has {abs(g.d_f):.6g} mm",
                key="options.iso6336.d_i",
                remedy="Give the bore, or a ring's outer diameter.",
            )
        density = trace.fact("density", self.material.density, properties(self.kind)["density"])
        return load_factors.gear_mass(abs(g.d_a + g.d_f) / 2, d_i, g.d_b, density)

    def tolerances(self, accuracy: int) -> Tolerances:
        g, width = self.geometry, self.helix_width
        _, classes, d, b = _SYSTEMS[self._edition]
        sizes = 5 <= abs(g.d) <= d and 0.5 <= g.m_n <= 70 and 4 <= width <= b
        if not (sizes and accuracy in classes):
            self._warn(
                f"ISO 1328-1 has classes {classes[0]} to {classes[-1]}, modules of 0.5 to 70 mm, "
                f"diameters of 5 to {d} mm and widths of 4 to {b} mm; its formulas are extended "
                f"for '{self.gear.name}'"
            )
        if accuracy > classes[-1]:
            self.trace.block(
                "coarse-accuracy", f"class {accuracy} is coarser than any of ISO 1328-1:2013"
            )
        return _tolerances(self._edition, accuracy, abs(g.d), g.m_n, width)

    def deviation(self, symbol: str) -> Any:
        """f_pT, f_falpha or f_Hbeta."""
        return self.once((symbol, self.name), self._deviation, symbol)

    def _deviation(self, symbol: str) -> Any:
        return self.trace(
            symbol, lambda: getattr(self.tolerances(self.needs("accuracy", symbol)), symbol)
        )

    @fixed
    def sigma_Hlim(self) -> Any:
        return self._stress_number("sigma_Hlim")

    @fixed
    def sigma_Flim(self) -> Any:
        return self._stress_number("sigma_Flim")

    def _stress_number(self, symbol: Literal["sigma_Hlim", "sigma_Flim"]) -> Any:
        stress = self.trace(symbol, lambda: self._tabled(symbol))
        if highest(stress) > 5000:
            raise InputError(
                f"no gear material endures {highest(stress):g} MPa",
                key=f"options.iso6336.{symbol}",
                remedy='A bare number is in MPa; write any other unit, as in "217 ksi".',
            )
        return stress

    def _tabled(self, symbol: Literal["sigma_Hlim", "sigma_Flim"]) -> float:
        m = self.material
        found = allowable(symbol, self.kind, Facts(m.name, m.quality, m.hardness, m.core_hardness))
        if found.lacks_hardness:
            self.needs("hardness", symbol)
        for warning in found.warnings:
            self._warn(warning)
        for fault in found.faults:
            self.trace.block("material-kind", fault)
        if found.if_hardenable and self.trace.setting("high_hardenability"):
            return found.if_hardenable
        return found.stress
