"""K_V of a mesh. It depends on the gears alone, never on their bearings."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

from drivelife.plugin import Contact, NotRatedError

from . import load_factors
from ._member import Member
from ._mesh import Mesh
from ._numbers import anywhere, highest, maximum, where


def dynamic_factor(mesh: Mesh) -> Any:
    def largest() -> Any:
        alone = _of_one_mesh(mesh)
        others = [
            Mesh(contact, mesh.edition, static=mesh.static) for contact in mesh.contact.neighbours()
        ]
        if not others:
            return alone
        factors = [other("K_V", lambda other=other: _of_one_mesh(other)) for other in others]
        for other in others:
            mesh.trace.include(other.trace, values=False)
        return reduce(maximum, factors, mesh.trace("K_V_mesh", alone))

    return mesh("K_V", largest)


def _of_one_mesh(mesh: Mesh) -> Any:
    K_V = _method_b(mesh) if mesh.setting("dynamic_method") == "B" else _method_c(mesh)
    at_top_load = mesh.at_top_load(K_V)
    if at_top_load >= 2:
        mesh.warn(
            f"K_V is {'held to' if at_top_load == 2 else 'above'} 2: the load is too light for "
            "this speed and accuracy, and the flanks may separate"
        )
    return K_V


def _limit(mesh: Mesh) -> float:
    """Clause 6.2.6 of 2019 holds K_V to 2. No such rule is confirmed for 2006."""
    return 2 if mesh.edition == 2019 else math.inf


def _method_c(mesh: Mesh) -> Any:
    pair, accuracy = mesh.pair, mesh.accuracy("K_V")
    if accuracy > 11:
        raise NotRatedError(
            'K_V by method C ends at class 11; set dynamic_method = "B"', code="coarse-accuracy"
        )
    X = load_factors.speed_parameter(mesh.v, pair.pinion.z, pair.u)
    if highest(X) > 3 or pair.pinion.z >= 50:
        mesh.warn(
            "K_V by method C is for slow gears (v z_1 / 100 up to about 3 m/s) with fewer than 50 "
            'teeth on the pinion, and does not see resonance; set dynamic_method = "B"'
        )
    return load_factors.dynamic_factor_c(X, mesh.w, accuracy, pair.eps_beta, limit=_limit(mesh))


def _pitch_deviation(mesh: Mesh) -> Any:
    return mesh.f_pb - mesh.running_in("y_p", "profile", mesh.f_pb)


def _form_deviation(mesh: Mesh) -> Any:
    f = mesh.deviation("f_falpha")
    return f - mesh.running_in("y_f", "profile", f)


def _method_b(mesh: Mesh) -> Any:
    per_load = mesh.c_prime / mesh.w

    effects = [
        maximum(effect, 0)
        for effect in (
            mesh("B_p", lambda: per_load * mesh.at_speed("y_p", _pitch_deviation, mesh)),
            mesh("B_f", lambda: per_load * mesh.at_speed("y_f", _form_deviation, mesh)),
            mesh("B_k", lambda: _relief_effect(mesh, per_load)),
        )
    ]
    N_S = mesh.trace("N_S", load_factors.resonance_limit(mesh.w))

    def speed(m_red: Any) -> Any:
        return load_factors.resonance_speed(mesh.pair.pinion.z, mesh.c_gamma_alpha, m_red)

    def factor(n_E1: Any) -> Any:
        N, eps_gamma = mesh.speed / n_E1, mesh.pair.eps_gamma
        return load_factors.dynamic_factor_b(N, N_S, eps_gamma, *effects, limit=_limit(mesh))

    # The stiffness fades with the load, so at any speed some tiny load would resonate.
    loaded = mesh.w > 0.1 * highest(mesh.w)

    def at(n_E1: Any) -> Any:
        N = mesh.speed / n_E1
        if anywhere(N > N_S) and anywhere((N > N_S) & (N < 1.5) & loaded):
            mesh.warn(
                f"'{mesh.contact.mesh.name}' runs at or near its main resonance, where K_V is only "
                "an estimate; avoid that speed, or give K_V from a dynamic analysis"
            )
        return factor(n_E1)

    n_E1, loose = mesh.given("n_E1"), []
    if n_E1 is None:
        m_red = mesh.given("m_red")
        first, *more = _possible_masses(mesh) if m_red is None else [m_red]
        for other in more:
            first = where(at(speed(other)) > at(speed(first)), other, first)
        n_E1 = mesh("n_E1", speed(mesh("m_red", first)))
        if m_red is None:
            loose = mesh.once(
                _loose_gears, lambda: [n for m in mesh.members for n, _ in _loose_gears(m)]
            )
    mesh.trace("N", mesh.speed / n_E1)
    K_V = at(n_E1)
    if loose:
        rigid = _reduced_masses(mesh, _with_loose_gears)
        if any(anywhere(loaded & (factor(speed(m)) > 1.1 * K_V)) for m in rigid):
            mesh.warn(
                f"K_V leaves out the inertia of {', '.join(map(repr, loose))} on the same shaft, "
                "with which it would be over a tenth higher; for a cluster gear, give positions "
                "side by side, or the whole m_star under options.iso6336"
            )
    return K_V


def _loose_gears(member: Member) -> list[tuple[str, float]]:
    """With the share of each one's inertia that its mass leaves out."""
    others = member.blank.coaxial if member.trace.given("m_star") is None else ()
    return [(name, 1 - share) for name, share in others if share < 1]


def _relief_effect(mesh: Mesh, per_load: Any) -> Any:
    relief = mesh.once(_relief, _relief, mesh)
    return 1.0 if relief is None else abs(1 - per_load * relief)


def _relief(mesh: Mesh) -> Any:
    """None for gears that are too coarse to gain from it."""
    if mesh.accuracy("B_k") > 5:
        return None
    reliefs = [
        (one.gear.tip_relief or 0) + ((two.gear.root_relief or 0) if mesh.edition == 2019 else 0)
        for one, two in (mesh.members, mesh.members[::-1])
    ]
    return min(reliefs) or mesh(
        "C_ay", lambda: sum(load_factors.running_in_relief(m.sigma_Hlim) for m in mesh.members) / 2
    )


def _whole(member: Member) -> Any:
    return member.mass


def _alone(member: Member) -> Any:
    return member.mass_alone


def _with_loose_gears(member: Member) -> Any:
    return member.mass + member.mass_of(_loose_gears(member))


def _possible_masses(mesh: Mesh) -> list[Any]:
    """Gears side by side on a shaft may be one body or not. A planet's steps always are."""
    masses = _reduced_masses(mesh, _whole)
    shares = (share for member in mesh.members for _, share in member.blank.coaxial)
    if mesh.contact.planets is None and any(shares):
        masses = masses + _reduced_masses(mesh, _alone)
    return masses


def _reduced_masses(mesh: Mesh, mass: Callable[[Member], Any]) -> list[Any]:
    """One for each resonance that the mesh takes part in. In a chain they follow the load."""
    return (
        _resonances(mesh, mass) if mesh.may_be_chain else mesh.once(mass, _resonances, mesh, mass)
    )


def _resonances(mesh: Mesh, mass: Callable[[Member], Any]) -> list[Any]:
    contact, planets = mesh.contact, mesh.contact.planets
    if planets is None:
        chains = [m for member in mesh.members for m in _idler_masses(mesh, member, mass)]
        return chains or [1 / sum(1 / mass(member) for member in mesh.members)]
    inverse = 0.0
    for member in mesh.members:
        if contact.case.project.shafts[member.gear.shaft].carrier:
            inverse += 1 / mass(member)
        elif abs(contact.case.train.speeds[member.gear.shaft]) > 1e-12:
            # All planets share the mass of a sun or ring. One that is held has no end of it.
            inverse += (planets.count or 1) / mass(member)
            if member.gear.internal:
                mesh.warn("the ring turns, so K_V by method B is only a first estimate")
    return [1 / inverse]


def _idler_masses(mesh: Mesh, idler: Member, mass: Callable[[Member], Any]) -> list[Any]:
    """Those of the chain of three gears, if this gear passes its torque on to another mesh."""
    case, name = mesh.contact.case, idler.gear.name
    engagements = dict(case.train.engagements(name))
    own = engagements.pop(mesh.contact.mesh.name).unit_torques[0]
    masses: list[Any] = []
    for engagement in engagements.values():
        if own * engagement.unit_torques[0] < 0 and not case.train.planets(engagement.mesh):
            other = Mesh(Contact(case.neighbour(name), engagement.mesh, 1.0, 1.0), mesh.edition)
            other.w = mesh.w * abs(engagement.unit_torques[0] / own) * mesh.pair.b / other.pair.b
            first = mesh.mate if idler is mesh.own else mesh.own
            masses += load_factors.idler_resonance_masses(
                mass(first), mass(idler), mass(other.mate), other.c_gamma_alpha / mesh.c_gamma_alpha
            )
    return masses
