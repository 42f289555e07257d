"""The adapter to the core, and power ratings from its answers."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from drivelife import Check, Value
from drivelife.plugin import Case, Contact, GearMethod, Proof, ToothStress

from ._options import SETTINGS, SYMBOLS

# mode: the power of the stress that grows like the load, and the symbols of its ratings
_RATINGS = {"bending": (1, "P_at", "P_atu", "K_SF"), "pitting": (2, "P_ac", "P_acu", "C_SF")}


@cache
def _rating() -> Callable[[Contact, str], ToothStress]:
    """Imported only when a gear is rated."""
    from ._rating import rate

    return rate


class Agma2001(GearMethod):
    name = "agma2001-d04"
    namespace = "agma"
    description = "Spur and helical gears after ANSI/AGMA 2001-D04 (2101-D04) and AGMA 908-B89"
    modes = {
        "bending": "root",
        "pitting": "flank",
        "static-bending": "static-root",
        "static-pitting": "static-flank",
    }
    symbols = SYMBOLS
    settings = SETTINGS
    reliability = 0.99
    applies_reliability = True
    brief_proofs = True

    def stress(self, contact: Contact, mode: str) -> ToothStress:
        return _rating()(contact, mode)

    def prove(self, case: Case, mode: str) -> Proof:
        proof = super().prove(case, mode)
        if not mode.startswith("static") and any(
            np.any((s.stress * proof.safety > 1.001 * s.curve.stresses[0]) & (s.cycles > 0))
            for s in proof.spectra
        ):
            case.trace.warn(
                "this safety lifts the highest load above the static strength, where the S-N line "
                f"is only extended; go by static-{mode}"
            )
        return proof

    def conclude(self, case: Case, check: Check) -> Mapping[str, Value]:
        if check.mode not in _RATINGS or "K_o" not in check.values:
            return {}
        exponent, allowable, at_unity, service = _RATINGS[check.mode]
        torque, speed, K_o, K_R = (
            check.values[symbol].value for symbol in ("T_load", "n_load", "K_o", "K_R")
        )
        power = abs(torque * speed) * math.pi / 30_000
        service_factor = K_o * (check.safety * K_R) ** exponent
        ratings = {service: service_factor}
        if power:
            ratings |= {
                "P": power,
                allowable: power * check.load_factor,
                at_unity: power * service_factor,
            }
        return {
            symbol: Value(
                value,
                SYMBOLS[symbol].unit,
                source=SYMBOLS[symbol].source,
                equation=SYMBOLS[symbol].equation,
            )
            for symbol, value in ratings.items()
        }
