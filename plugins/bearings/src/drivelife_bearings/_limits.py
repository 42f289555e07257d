"""Where a bearing runs outside the method's range: a finding if it is too weak, else a warning."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._catalogue import Catalogue
from ._tables import Array, rolling_element, tables

# Every record that starts or reverses passes through no speed and no load. That is worth a
# warning from this share of the damage or of the revolutions.
_NOTABLE = 0.01
# N per mm² of the outside diameter squared. Needle and thrust roller bearings reach about 70.
_DENSEST = 120
# Cu over C0: twice what ISO 281 estimates
_MOST_CU = {"ball": 0.1, "roller": 0.25}


def _block(own: Catalogue, code: str, message: str) -> None:
    own.trace.warn(message)
    own.trace.block(code, message)


def of_description(own: Catalogue) -> None:
    """Facts that the rating cannot use."""
    bearing = own.bearing
    if bearing.is_thrust:
        unused = ["e", "Y0", "Y1", "Y2", "f0"]
    else:
        unused = {
            "deep-groove-ball": ["contact_angle"],
            "angular-contact-ball": [],
            "cylindrical-roller": ["contact_angle", "f0"],
        }.get(own.kind, ["f0"])
    for key in unused:
        if getattr(bearing, key):
            own.trace.warn(f"{key} has no effect on a {own.kind} bearing")
    if bearing.pitch_diameter and not (
        (bearing.bore or 0) < bearing.pitch_diameter < (bearing.outside_diameter or np.inf)
    ):
        own.trace.warn("pitch_diameter is not between bore and outside_diameter; check all three")
    for key in ("C", "C0") if bearing.outside_diameter else ():
        most = _DENSEST * (bearing.outside_diameter or 0) ** 2 * max((bearing.rows or 1) / 2, 1)
        if (getattr(bearing, key) or 0) > most:
            message = f"no bearing of its size has a {key} above about {most / 1000:.3g} kN"
            _block(own, "load-rating", f"{message}; check the unit")
    _of_ratings(own)
    stated = bearing.temperature or 0  # a given theta takes its place
    temperature = own.temperature if stated <= 150 else stated
    if temperature is not None and np.any(temperature > 150):
        _block(own, "too-hot", "its load ratings are not reduced for a temperature above 150 °C")


def _of_ratings(own: Catalogue) -> None:
    """No bearing has load ratings that lie so far apart."""
    bearing, given = own.bearing, own.trace.given
    ratings = {"C": bearing.C, "C0": bearing.C0 or 0, "Cu": bearing.Cu or 0}
    ratings |= {key: np.max(value) for key in ratings if (value := given(key)) is not None}
    C0 = ratings["C0"]
    for key, other, most in (
        ("C", "C0", 6 if C0 else np.inf),
        ("C0", "C", 15 if bearing.is_thrust else 5),
        ("Cu", "C0", _MOST_CU[rolling_element(own.kind)] if C0 else np.inf),
        ("Cu", "C", 1),
    ):
        if ratings[key] / most > ratings[other]:
            message = f"no bearing of its kind has a {key} above {most:g} {other}; check both"
            _block(own, "load-rating", message)


def of_alignment(own: Catalogue, damage: Array) -> None:
    """The life equation has the rings in line. Loads that do little damage may tilt them more."""
    tilt = own.spectrum.misalignment()
    if tilt is None:
        return
    inclined = own.kind == "thrust-roller" and (own.bearing.contact_angle or 90) <= 60
    usual, most = tables()["misalignment"]["spherical-roller" if inclined else own.kind]
    psi, given = own.trace("psi", 1000 * tilt), own.trace.given("psi_max")
    if given is None:
        own.trace("psi_max", most, origin="default")
    else:
        usual = most = np.min(given)
    order = np.argsort(-psi)
    notable = psi[order][np.argmax(np.cumsum(damage[order]) >= _NOTABLE * damage.sum())]
    message = f"the bending of its shaft tilts its rings by {notable:.2g} mrad, "
    remedy = "; stiffen the shaft" + ", or give its maker's limit as psi_max" * (given is None)
    if notable > most:
        _block(own, "misaligned", f"{message}above the limit of {most:g}{remedy}")
    elif notable > usual:
        own.trace.warn(f"{message}and makers allow {usual:g} to {most:g}{remedy}")


def of_film(own: Catalogue, kappa: Any, damage: Array) -> None:
    share = float(np.sum(damage * (kappa < 0.1)) / damage.sum())
    if share:
        own.trace("D_thin", share)
    if share >= _NOTABLE:
        own.trace.warn(
            f"{100 * share:.0f} % of the damage is done at kappa below 0.1, where ISO 281 ends "
            "and a_ISO = 0.1 is taken; wear may govern, and the static safety matters more"
        )


def of_load(own: Catalogue, P: Array, revolutions: Array) -> None:
    ball = rolling_element(own.kind) == "ball"
    C, C0, running = own.rating("C"), own.rating("C0"), revolutions > 0
    highest = float(np.max((P / C)[running]))
    if highest > 0.5:
        _block(own, "overload", f"P reaches {highest:.2f} C; the life equation holds up to 0.5 C")
    elif ball and not own.bearing.is_thrust and C0 is not None and (P > C0)[running].any():
        _block(
            own, "overload", "P exceeds C0, where the life equation ends for a radial ball bearing"
        )
    least = 0.01 if ball else 0.02
    share = float(revolutions[least * C > P].sum() / revolutions.sum())
    if share >= _NOTABLE:
        own.trace.warn(
            f"P is below the minimum load of about {least:g} C for {100 * share:.0f} % of the "
            "revolutions; the rolling elements may skid, which the life does not cover"
        )


def of_thrust(own: Catalogue, F_r: Array, F_a: Array, bins: NDArray[np.bool_]) -> None:
    if own.kind == "cylindrical-roller" and (F_a > 0.5 * F_r)[bins].any():
        _block(
            own, "excess-thrust", "its thrust exceeds 0.5 F_r, which is SKF's limit for the ribs"
        )
    C0 = own.rating("C0")
    if own.kind == "deep-groove-ball" and C0 is not None and (F_a > 0.5 * C0)[bins].any():
        _block(
            own,
            "excess-thrust",
            "its thrust exceeds 0.5 C0, near which the table of load factors ends",
        )
