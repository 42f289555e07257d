"""Stress and strength of a flank."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from drivelife.fatigue import SNCurve
from drivelife.plugin import NotRatedError, ToothStress

from . import _life, pitting
from ._distribution import LoadFactors
from ._material import has_soft_core
from ._member import Member
from ._mesh import Mesh
from ._missing import MissingFactError, lacking
from ._numbers import minimum


def rate(mesh: Mesh, *, static: bool) -> ToothStress:
    stress, K_V = mesh.at_load(_stress, _stress, mesh)
    keep = mesh.once if static else mesh.at_speed
    curve = keep((_strength, static or (float(mesh.contact.cycles),)), _strength, mesh, static)
    return ToothStress(mesh.each(stress), curve, dynamic_factor=mesh.each(K_V))


def _stress(mesh: Mesh) -> tuple[Any, Any]:
    """sigma_H, and the K_V in it."""
    nominal, K, K_V = mesh.for_both(_at_pitch_point)
    Z_BD = mesh.once(
        _contact_factor,
        mesh.trace,
        "Z_B" if mesh.contact.is_pinion else "Z_D",
        lambda: _contact_factor(mesh),
    )
    return mesh.trace("sigma_H", Z_BD * nominal * np.sqrt(K)), K_V


def _at_pitch_point(mesh: Mesh) -> tuple[Any, Any, Any]:
    """sigma_H0, the product of the load factors, and the K_V in it."""
    pair, loads = mesh.pair, LoadFactors(mesh)
    K = loads.flank
    Z = mesh.once(_pair_factors, _pair_factors, mesh)
    nominal = pitting.nominal_contact_stress(mesh.F_t, pair.pinion.d, pair.b, pair.u, Z)
    return mesh.trace("sigma_H0", nominal), K, loads.K_V


def _pair_factors(mesh: Mesh) -> Any:
    """Z_H Z_E Z_eps Z_beta."""
    pair, pinion = mesh.pair, mesh.pair.pinion
    Z = mesh("Z_H", pitting.zone_factor(pinion.alpha_t, pair.alpha_wt, pinion.beta_b))
    Z = Z * mesh(
        "Z_E", lambda: pitting.elasticity_factor(mesh.own.E, mesh.own.nu, mesh.mate.E, mesh.mate.nu)
    )
    return Z * mesh.Z_eps * mesh("Z_beta", pitting.helix_angle_factor(pinion.beta))


def _strength(mesh: Mesh, static: bool) -> SNCurve:
    if mesh.own.surface == "hard" and has_soft_core(mesh.own.material):
        mesh.warn(
            f"the soft core of '{mesh.own.material.name}' does not enter sigma_Hlim; the case "
            "must be deep enough not to be crushed"
        )
    limit = mesh.own.sigma_Hlim * mesh.trace("Z_X", 1.0, origin="default")
    influences: dict[str, _life.Influence] = {
        "Z_L": (lambda: pitting.lubricant_factor(_viscosity(mesh, "Z_L"), _softer(mesh)), None),
        "Z_v": (lambda: pitting.velocity_factor(mesh.v, _softer(mesh)), None),
        "Z_R": (lambda: mesh.once(_roughness_factor, _roughness_factor, mesh), None),
        "Z_W": (lambda: _work_hardening(mesh), lambda: _static_work_hardening(mesh)),
    }
    strength = _life.static_strength if static else _life.fatigue_strength
    return _life.read_only(strength(mesh, "flank", limit, influences))


def _contact_factor(mesh: Mesh) -> Any:
    pair, gear, mate = mesh.pair, mesh.contact.gear, mesh.contact.mate
    if gear.z < 0:
        return 1.0
    M = f_ZCa = 1.0
    if pair.eps_beta < 1:
        tips = [x for g in (gear, mate) for x in (g.z, 2 * pair.active_rolls(g)[1] / g.d_b)]
        M = float(pitting.curvature_ratio(pair.alpha_wt, pair.eps_alpha, *tips))
        if math.isinf(M):
            raise NotRatedError(
                "its inner point of single contact lies on the base circle; raise its profile "
                "shift",
                code="tooth-form",
            )
    if pair.eps_beta and mesh.edition == 2019:
        relieved = any(m.gear.tip_relief or m.gear.root_relief for m in mesh.members)
        modified = relieved and mesh.contact.mesh.lead_modification not in (None, "none")
        f_ZCa = mesh("f_ZCa", 1.07 if modified else 1.2, "default")
    return pitting.contact_factor(M, pair.eps_beta, f_ZCa)


def _softer(mesh: Mesh) -> Any:
    return minimum(mesh.own.sigma_Hlim, mesh.mate.sigma_Hlim)


def _viscosity(mesh: Mesh, instead: str) -> float:
    nu_40 = mesh.contact.lubricant.viscosity_40
    if nu_40 is None:
        error = MissingFactError(
            "is missing",
            key="lubricant.viscosity_40",
            remedy=f"Give it (220 for ISO VG 220), or {instead} under options.iso6336.",
        )
        return lacking(error, instead, 220.0)
    return nu_40


def _relative_radius(mesh: Mesh) -> float:
    pair = mesh.pair
    return math.tan(pair.alpha_wt) / 2 / (1 / pair.pinion.d_b + 1 / pair.wheel.d_b)


def _roughness_factor(mesh: Mesh) -> Any:
    both = [member.needs("flank_roughness", "Z_R") for member in mesh.members]
    for member, Rz in zip(mesh.members, both, strict=True):
        if Rz < 1:
            mesh.warn(
                f"the flank_roughness of '{member.gear.name}' is below Rz 1 µm, which only "
                "superfinishing reaches, and Z_R gives full credit for it; if the figure is Ra, "
                "give about 6 times as much"
            )
    return pitting.roughness_factor(sum(both) / 2, _relative_radius(mesh), _softer(mesh))


def _work_hardening(mesh: Mesh) -> Any:
    own, mate = mesh.own, mesh.mate

    def HB(member: Member) -> Any:
        return member.needs("hardness", "Z_W").to("HB")

    match own.surface, mate.surface:
        case "soft", "hard":
            hard, soft = (member.needs("flank_roughness", "Z_W") for member in (mate, own))
            Rz_H = pitting.equivalent_roughness(
                hard, soft, _relative_radius(mesh), _viscosity(mesh, "Z_W"), mesh.v
            )
            return pitting.work_hardening_factor(HB(own), Rz_H)
        case "soft", "soft" if not mesh.contact.is_pinion:
            return pitting.hardness_ratio_factor(HB(mate), HB(own), mesh.pair.u)
        case "nodular", "hard" if mesh.edition == 2019:
            return pitting.nodular_work_hardening_factor(HB(own))
    return 1.0


def _static_work_hardening(mesh: Mesh) -> Any:
    if (mesh.own.surface, mesh.mate.surface) != ("soft", "hard"):
        return 1.0
    return pitting.static_work_hardening_factor(mesh.own.needs("hardness", "Z_W_static").to("HB"))
