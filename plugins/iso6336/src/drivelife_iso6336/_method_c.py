"""K_Hbeta by method C: one formula for a pinion on a plain shaft, and a rigid wheel."""

from __future__ import annotations

from functools import reduce
from typing import Any, NamedTuple

import attrs
import numpy as np

from drivelife import Mounting

from . import load_factors
from ._kept import loaded
from ._member import Member
from ._mesh import Mesh
from ._missing import MissingFactError, lacking
from ._numbers import clip, everywhere, highest, lowest, maximum, minimum
from ._tables import row

_E_STEEL = 206_000


class MethodC:
    """Under the line load ``w_m``. ``doubts`` are warnings that hold unless slices are used too."""

    def __init__(self, mesh: Mesh, w_m: Any) -> None:
        self._mesh, self._w_m = mesh, w_m
        self.doubts: list[str] = []

    def factor(self) -> Any:
        mesh = self._mesh

        def run_in() -> Any:
            F_betax = mesh("F_betax", self._initial_misalignment)
            return maximum(F_betax - mesh.running_in("y_beta", "helix", F_betax), 0)

        K_Hbeta = load_factors.face_load_factor(
            mesh("F_betay", run_in), mesh.c_gamma_beta, self._w_m
        )
        if (K_top := mesh.at_top_load(K_Hbeta)) > 2:
            self.doubts.append(f"K_Hbeta is {K_top:.1f}: {self._cause_of_edge_load()}")
        return K_Hbeta

    @loaded
    def f_sh(self) -> Any:
        return self._mesh("f_sh", self._deflection)

    def _deflection(self) -> Any:
        bend = bend_of(self._mesh)
        self.doubts += bend.doubts
        return bend.per_load * self._w_m

    def _cause_of_edge_load(self) -> str:
        mesh = self._mesh
        f_sh, B_1, F_betax = (
            0.0 if value is None else mesh.at_top_load(value)
            for value in map(mesh.trace.recorded, ("f_sh", "B_1", "F_betax"))
        )
        # This part grows with the load, so no load closes it.
        if 1.33 * abs(f_sh * B_1) > F_betax / 2 > 0:
            return (
                "the pinion and its shaft bend and twist so much that only a part of the face "
                "carries the load; stiffen the shaft, narrow the face, correct the helix, or give "
                "f_sh or K_Hbeta"
            )
        return (
            f"the line load of {highest(mesh.w):.3g} N/mm is too light to close the misalignment, "
            "so only a part of the face carries it; narrow the face, modify the helix, or give "
            "f_ma or K_Hbeta"
        )

    def _initial_misalignment(self) -> Any:
        mesh = self._mesh
        least = maximum(0.005 * self._w_m, 0.5 * mesh.deviation("f_Hbeta"))
        if mesh.setting("contact_pattern") == "ideal":
            return least
        f_sh = self.f_sh
        B_1, tolerance = mesh.once(_lead_terms, _lead_terms, mesh)
        return maximum(abs(1.33 * abs(f_sh * B_1) + tolerance), least)


def _lead_terms(mesh: Mesh) -> tuple[Any, Any]:
    """B_1, and what the tolerances add to the elastic misalignment."""
    lead = mesh.contact.mesh.lead_modification
    B_1, B_2 = row("lead_modification", lead or "none")
    origin = "computed" if lead else "default"
    B_1, f_ma = mesh("B_1", B_1, origin), mesh.f_ma
    f_Hbeta5 = mesh("f_Hbeta5", lambda: max(float(m.tolerances(5).f_Hbeta) for m in mesh.members))
    if mesh.setting("contact_pattern") == "favourable":
        return B_1, -f_Hbeta5
    return B_1, abs(f_ma * mesh("B_2", B_2, origin))


class Bend(NamedTuple):
    """f_sh per N/mm of line load, and warnings that hold unless slices are used too."""

    per_load: Any
    doubts: tuple[str, ...]
    is_out_of_range: bool


def bend_of(mesh: Mesh) -> Bend:
    def find() -> Bend:
        pinion = _Pinion(mesh)
        return Bend(pinion.deflection(), tuple(pinion.doubts), pinion.is_out_of_range)

    return mesh.once(Bend, find)


class _Pinion:
    """How it bends and twists with its shaft."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, self.is_out_of_range = mesh, False
        self.doubts: list[str] = []

    def deflection(self) -> Any:
        mesh, contact = self._mesh, self._mesh.contact
        twisted, share, mounting = mesh.pinions, contact.torque_share, contact.mounting
        if contact.planets:
            self.doubts.append(
                "K_Hbeta by method C leaves out the deflection of planet pins and carrier, and "
                "takes a sun as twisted but not bent; give K_Hbeta or f_sh from an analysis"
            )
            for member in mesh.members:
                carrier = contact.case.project.shafts[member.gear.shaft].carrier
                count = contact.planets.count or 1
                if count > 1 and not (carrier or member.gear.internal):
                    twisted, share, mounting = [member], 1 / count, None
        elif mounting is None:
            mesh.warn(
                "K_Hbeta takes the pinion as midway between its bearings, the best case; give "
                f"pinion_mounting in [meshes.{contact.mesh.name}], or the pinion's bearings"
            )
        for tilt in contact.unseen_tilts:
            if "pinion_mounting" in tilt and mounting:
                mounting = self._as_described(mounting)
                mesh.warn(f"{tilt}; K_Hbeta goes by the shaft and its bearings")
            else:
                self.doubts.append(
                    f"{tilt}, which K_Hbeta by method C leaves out; give f_sh from an analysis, "
                    'or describe the shaft and set face_load = "slices"'
                )
        mesh.trace("share", share)
        if not contact.planets:
            _ = mesh.own.E  # so that both gears list theirs in one place
        body, softness = twisted[0].geometry, reduce(maximum, map(self._softness, twisted))

        def misalignment(bending: Any) -> Any:
            return softness * load_factors.shaft_misalignment(
                1.0,
                mesh.pair.b,
                body.d,
                bending,
                share=share,
                double_helical=body.gear.double_helical,
            )

        arrangement = mesh.setting("arrangement") if mounting else None
        if mounting is None or not mounting.offset:
            return misalignment(0.0)
        constants, lever = self._mounting_terms(mounting, arrangement)
        worst = max(constants, key=lambda K: highest(misalignment(K * lever)))
        K_prime = mesh("K_prime", worst, "computed" if arrangement else "default")
        return misalignment(K_prime * lever)

    def _as_described(self, stated: Mounting) -> Mounting:
        """The pinion between its nearest bearings, on a shaft no thicker than it is there."""
        project, gear = self._mesh.contact.case.project, self._mesh.pair.pinion.gear
        x, bearings = gear.position or 0.0, project.bearings.values()
        at = np.unique([b.position for b in bearings if b.shaft == gear.shaft and not b.is_thrust])
        right = int(clip(np.searchsorted(at, x), 1, len(at) - 1))
        diameters = [s.diameter for s in project.shafts[gear.shaft].segments_at(x)]
        return attrs.evolve(
            stated,
            bearing_span=float(at[right] - at[right - 1]),
            offset=float(x - (at[right] + at[right - 1]) / 2),
            shaft_diameter=min(filter(None, [stated.shaft_diameter, *diameters]), default=None),
        )

    def _softness(self, pinion: Member) -> Any:
        """How much more this pinion and its shaft yield than solid steel, which f_sh assumes."""
        project = self._mesh.contact.case.project
        shaft = project.shafts[pinion.gear.shaft]
        own = project.materials[shaft.material].youngs_modulus if shaft.material else None
        E = minimum(minimum(pinion.E, own or _E_STEEL), _E_STEEL)
        return _E_STEEL / E / self._wall_share(pinion, pinion.geometry.d)

    def _wall_share(self, pinion: Member, diameter: Any) -> Any:
        """What the shaft's bore leaves of a section's stiffness. A planet passes no torque on."""
        planet = self._mesh.contact.case.project.shafts[pinion.gear.shaft].carrier
        return 1 if planet else 1 - minimum(pinion.blank.bore / diameter, 0.99) ** 4

    def _mounting_terms(self, mounting: Mounting, stated: str | None) -> tuple[list[float], Any]:
        """The K' of every arrangement that this may be, and (l s / d_1²) (d_1 / d_sh)⁴."""
        mesh, d_1 = self._mesh, self._mesh.pair.pinion.d
        arrangements = stated or ("c" if mounting.overhung else "abde")
        l, s = mesh.trace("l", mounting.bearing_span), abs(mounting.offset)
        s = mesh.trace("s", s - l / 2 if mounting.overhung and arrangements == "c" else s)
        corrected = "correction" in (mesh.contact.mesh.lead_modification or "")
        if s > 0.3 * l and not corrected:
            self.is_out_of_range = True
            self.doubts.append(
                f"the pinion's offset is {s / l:.2f} of its bearing span, and K_Hbeta by method C "
                "ends at 0.3; correct the helix, or give K_Hbeta or f_sh from an analysis"
            )
        if mounting.shaft_diameter:
            own = mesh.contact.mesh.pinion_mounting
            is_own = own and own.shaft_diameter == mounting.shaft_diameter
            d_sh = mesh("d_sh", mounting.shaft_diameter, "given" if is_own else "computed")
        else:
            d_sh = mesh("d_sh", self._smallest_bore, "default")
        for pinion in mesh.pinions:
            shaft = mesh.contact.case.project.shafts[pinion.gear.shaft]
            thin = sum(part.length for part in shaft.segments if part.diameter < 0.7 * lowest(d_sh))
            if thin > shaft.joints[-1] / 2:
                self.doubts.append(
                    f"most of the shaft '{shaft.name}' is much thinner than the d_sh that K_Hbeta "
                    "takes for it; give d_sh, or f_sh from an analysis"
                )
        fitted = mesh.setting("keyed_pinion") or any(m.blank.fitted for m in mesh.pinions)
        stiffened = bool(everywhere(d_1 >= 1.15 * d_sh)) and not fitted
        constants = [row("arrangement", letter)[stiffened] for letter in arrangements]
        hollow = (self._wall_share(m, d_1) / self._wall_share(m, d_sh) for m in mesh.pinions)
        return constants, l * s * d_1**2 / d_sh**4 * reduce(maximum, hollow)

    def _smallest_bore(self) -> float:
        contact = self._mesh.contact
        shaft, bearings = contact.pair.pinion.gear.shaft, contact.case.project.bearings.values()
        shafts = [member.gear.shaft for member in self._mesh.pinions]
        bores = [bearing.bore for bearing in bearings if bearing.shaft in shafts and bearing.bore]
        if not bores:
            error = MissingFactError(
                "is missing, and K_Hbeta needs it for a pinion off the middle of its span",
                key=f"meshes.{contact.mesh.name}.pinion_mounting.shaft_diameter",
                remedy=f"Give it, the segments of the shaft '{shaft}', or K_Hbeta under "
                "options.iso6336.",
            )
            return lacking(error, "K_Hbeta", contact.pair.pinion.d)
        return min(bores)
