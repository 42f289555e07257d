"""Stress and strength of one gear in one mesh and mode."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from drivelife.fatigue import SNCurve
from drivelife.plugin import Case, Contact, NotRatedError, ToothStress

from . import _material, _mesh, _teeth, factors
from ._missing import MissingFactError, all_missing

# Fully reversed bending leaves 70 % of the strength.
_REVERSAL = 1 / 0.7 - 1


def rate(contact: Contact, mode: str) -> ToothStress:
    part = _bending if mode.endswith("bending") else _pitting
    try:
        return part(contact, static=mode.startswith("static"))
    except MissingFactError as first:
        raise all_missing(first, _needs(contact.case)) from None


def _needs(case: Case) -> Iterator[Callable[[], object]]:
    """Each step of a gear's rating that can lack a fact, by itself."""
    for mesh in case.train.engagements(case.element.name):
        contact = Contact(case, mesh, 1.0, 1.0)
        if contact.given("K_v") is None:
            yield partial(_mesh.needed_accuracy, contact.gear.gear, contact.trace)
            yield partial(_mesh.needed_accuracy, contact.mate.gear, contact.mate_trace)
        for stress, life in (("s_at", "Y_N"), ("s_ac", "Z_N")):
            yield partial(_material.allowable_stress, contact, stress)
            yield partial(_material.cycle_curve, contact, life, static=False)
        for material in (contact.material, contact.mate_material):
            yield partial(_material.require_modulus, contact, material)


def _tooth_load(contact: Contact, *, static: bool) -> tuple[Any, Any]:
    """F_t with the factors that root and flank have in common, and K_v among them."""
    trace, pair = contact.trace, contact.pair
    d_w1 = trace("d_w1", pair.d_w(pair.pinion))
    trace("b", pair.b)
    force = 2000 * contact.torque / d_w1
    K_o, K_gamma = contact.load_factors("K_o", "K_gamma")
    if static:
        force = force * (contact.static_factor(K_o) / K_o)
    load = trace("F_t", force) * K_o
    v_t = trace("v_t", np.pi * d_w1 * contact.speed / 60_000)
    if v_t.size == 1:
        K_v = trace.once(("K_v", v_t.item()), _mesh.dynamic_factor, contact, v_t.item())
    else:
        K_v = _mesh.dynamic_factor(contact, v_t)
    return load * (K_gamma * K_v * trace.once("K_s K_m", _size_and_distribution, contact)), K_v


def _size_and_distribution(contact: Contact) -> Any:
    trace, pair = contact.trace, contact.pair
    K_s = _mesh.at_least_1(trace, "K_s", trace("K_s", 1.0, origin="default"))
    return K_s * _mesh.load_distribution_factor(contact, pair.d_w(pair.pinion))


def _derating(contact: Contact) -> Any:
    return _material.temperature_factor(contact) * _material.reliability_factor(contact)


def _bending(contact: Contact, *, static: bool) -> ToothStress:
    K_B = contact.trace.once("K_B", _mesh.rim_thickness_factor, contact)
    try:
        return _root(contact, K_B, static=static)
    except NotRatedError as reason:
        if reason.code or np.all(K_B <= 1):
            raise
        raise NotRatedError(
            f"its thin rim weakens the root, and {reason}", code="thin-rim"
        ) from None


def _root(contact: Contact, K_B: Any, *, static: bool) -> ToothStress:
    gear = contact.gear
    load, K_v = _tooth_load(contact, static=static)
    J = _teeth.bending_geometry_factor(contact)
    load = load * K_B
    m_t = gear.m_n / math.cos(gear.beta)
    stress = contact.trace("sigma_F", factors.bending_stress(load, contact.pair.b, m_t, J))
    if static:
        _material.warn_of_yielding(contact, stress)
    curve = _kept_curve(_root_strength, contact, static)
    return ToothStress(stress, curve, reversal=_REVERSAL, dynamic_factor=K_v)


def _kept_curve(
    strength: Callable[[Contact, bool], SNCurve], contact: Contact, static: bool
) -> SNCurve:
    key = strength, static, float(contact.cycles), contact.reliability_factor
    return contact.trace.once(key, strength, contact, static).scaled(1.0)  # a copy


def _root_strength(contact: Contact, static: bool) -> SNCurve:
    _material.warn_of_roughness(contact, "root_roughness", "s_at")
    s_at = _material.allowable_stress(contact, "s_at")
    return _material.cycle_curve(contact, "Y_N", static=static).scaled(s_at / _derating(contact))


def _pitting(contact: Contact, *, static: bool) -> ToothStress:
    pair = contact.pair
    load, K_v = _tooth_load(contact, static=static)
    load = load * _mesh.shared(contact, "C_f", 1.0, "default")
    I = contact.trace.once("I", _teeth.pitting_geometry_factor, contact)
    Z_E = contact.trace.once("Z_E", _material.elastic_coefficient, contact)
    stress = contact.trace(
        "sigma_H", factors.contact_stress(load, pair.d_w(pair.pinion), pair.b, I, Z_E)
    )
    return ToothStress(stress, _kept_curve(_flank_strength, contact, static), dynamic_factor=K_v)


def _flank_strength(contact: Contact, static: bool) -> SNCurve:
    _material.warn_of_roughness(contact, "flank_roughness", "C_f")
    s_ac = _material.allowable_stress(contact, "s_ac")
    curve = _material.cycle_curve(contact, "Z_N", static=static)
    C_H = _material.hardness_ratio_factor(contact)
    return curve.scaled(s_ac * C_H / _derating(contact))
