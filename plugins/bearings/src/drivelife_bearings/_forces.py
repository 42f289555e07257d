"""The radial and axial load of a bearing, with the forces that inclined rows induce."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from drivelife.plugin import Case, Reactions

from . import loads
from ._catalogue import Catalogue
from ._preload import Row, preloaded_load
from ._tables import Array, rolling_element


def worst_forces(
    case: Case, own: Catalogue, load: Callable[[Catalogue, Array, Array], Array]
) -> tuple[Array, Array]:
    """F_r and F_a in each bin, with or without the application factor, for the higher ``load``.

    Where a constant force opposes the teeth's, more torque relieves the bearing.
    """
    reactions = own.spectrum.reactions()
    if (case.project.load.application_factor or 1) > 1:
        trial, nominal = case.neighbour(own.bearing.name), own.spectrum.reactions(raised=False)
        same = Catalogue(trial)
        high, low = (load(same, *_forces(trial, same, each)) for each in (reactions, nominal))
        if (relieved := low > high).any():
            case.trace.warn("the application factor would relieve it, and is left out")
            radial, axial = (
                {name: np.where(relieved, without[name], raised[name]) for name in raised}
                for raised, without in (
                    (reactions.radial, nominal.radial),
                    (reactions.axial, nominal.axial),
                )
            )
            reactions = Reactions(
                radial, axial, np.where(relieved, nominal.thrust, reactions.thrust)
            )
    return _forces(case, own, reactions)


def _forces(case: Case, own: Catalogue, reactions: Reactions) -> tuple[Array, Array]:
    trace, name = case.trace, own.bearing.name
    F_r, F_a = trace("F_r", reactions.radial[name]), reactions.axial[name]
    if spring := _spring(case, own):
        F_a = F_a + trace("F_s", spring)
    opposed = _opposed(case, own)
    inclined = [bearing for bearing in (own, *opposed) if bearing.induces]
    preload = _preload(own, opposed)
    if not (inclined or preload):
        return F_r, trace("F_a", F_a)

    if spring and not opposed:
        if np.any(trace("F_ind", own.induced_load(F_r)) > F_a):
            message = "it induces more axial force than the spring holds, so its rings would part"
            trace.block("weak-spring", f"{message}; give a higher preload")
    elif not (opposed or own.bearing.loads):
        trace.warn(
            "no opposed bearing takes the axial force that this one induces; "
            'give a pair locates = "+" and "-", or a double-row bearing rows = 2'
        )
    elif unplaced := [b.bearing.name for b in inclined if b.bearing.locates == "none"]:
        trace.warn(
            f"which way {' and '.join(unplaced)} would push the shaft is not given, so its "
            'bearings are taken as opposed; give locates = "+" or "-"'
        )
    induced = trace("F_ind", own.induced_load(F_r)) if own.induces else np.zeros_like(F_r)
    against = sum((b.induced_load(reactions.radial[b.bearing.name]) for b in opposed), 0 * F_r)
    thrust = F_a - sum(reactions.axial[b.bearing.name] for b in opposed)
    F_a, _ = loads.opposed_axial_loads(
        induced, trace("F_ind_opposite", against), trace("F_ae", thrust)
    )
    if preload:
        rows = [_row(b, reactions.radial[b.bearing.name]) for b in (own, *opposed)]
        held = preloaded_load(rows[0], rows[1], thrust=thrust, preload=trace("F_0", preload))
        F_a = np.maximum(F_a, held)
    return F_r, trace("F_a", F_a)


def _spring(case: Case, own: Catalogue) -> float:
    """A floating bearing's own. It may push either way, so each locating one takes it too."""
    if own.bearing.locates == "none" or own.bearing.loads:
        return own.bearing.preload or 0.0
    beside = (b for b in case.project.bearings.values() if b.shaft == own.bearing.shaft)
    return sum(b.preload or 0.0 for b in beside if b.locates == "none")


def _preload(own: Catalogue, opposed: list[Catalogue]) -> float:
    """Either bearing of the pair may state it."""
    stated = {b.bearing.preload for b in (own, *opposed) if b.bearing.locates != "none"} - {None}
    if not any(stated):
        return 0.0
    if len(stated) > 1:
        raise own.error("preload", "differs from the opposed bearing's", "Give it once.")
    if sorted(b.bearing.locates for b in (own, *opposed)) != ["+", "-"]:
        remedy = 'Give one bearing of the shaft locates = "+", and one "-".'
        raise own.error("preload", "needs one pair of opposed bearings", remedy)
    if opposed[0].bearing.kind == "support":
        remedy = "Give its kind and C, since the pair shares a thrust by its stiffness."
        raise opposed[0].error("kind", "is needed for a bearing of a preloaded pair", remedy)
    return stated.pop() or 0.0


def _row(bearing: Catalogue, F_r: Array) -> Row:
    exponent = 1.5 if rolling_element(bearing.kind) == "ball" else 10 / 9
    if not bearing.induces:  # its radial load is carried apart from its thrust
        return Row(0 * F_r, 90 if bearing.bearing.is_thrust else 15, exponent, bearing.rating("C"))
    return Row(F_r, bearing.angle or 0, exponent, bearing.rating("C"))


def _opposed(case: Case, own: Catalogue) -> list[Catalogue]:
    """The other bearings of the shaft that can push against this one."""
    locates = own.bearing.locates
    if own.bearing.loads or (locates == "none" and (own.bearing.preload or not own.induces)):
        return []
    others = [
        Catalogue(case.neighbour(name))
        for name, bearing in case.project.bearings.items()
        if bearing.shaft == own.bearing.shaft
        and name != own.bearing.name
        and not (bearing.preload and bearing.locates == "none")
    ]
    return [
        other
        for other in others
        if (other.induces if other.bearing.locates == "none" else other.bearing.locates != locates)
    ]
