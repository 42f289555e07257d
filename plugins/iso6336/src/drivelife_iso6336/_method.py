"""The adapter to the core: one class for both editions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial

import attrs

from drivelife import Check, Value
from drivelife.plugin import Case, Contact, GearMethod, Proof, ToothStress

from ._missing import MissingFactError, all_missing
from ._options import SETTINGS, symbols
from ._tolerance_sign import with_worse_sign


@cache
def _rating() -> Callable[[Contact, str, int], ToothStress]:
    """Imported only when a gear is rated."""
    from ._rating import rate

    return rate


class _Iso6336(GearMethod):
    namespace = "iso6336"
    modes = {
        "bending": "root",
        "pitting": "flank",
        "static-bending": "static-root",
        "static-pitting": "static-flank",
    }
    settings = SETTINGS
    reliability = 0.99
    brief_proofs = True
    edition: int

    def stress(self, contact: Contact, mode: str) -> ToothStress:
        try:
            return _rating()(contact, mode, self.edition)
        except MissingFactError as first:
            case = contact.case
            trials = [
                partial(_rating(), Contact(case, mesh, 1.0, 1.0), each, self.edition)
                for mesh, engagement in case.train.engagements(case.element.name).items()
                if engagement.unit_torques.all()
                for each in self.modes
            ]
            raise all_missing(first, trials) from None

    def prove(self, case: Case, mode: str) -> Proof:
        proof = with_worse_sign(super().prove, case, mode)
        # The safety of a single load never lifts it beyond the curve.
        is_spectrum = len(proof.spectra) != 1 or len(proof.spectra[0].stress) > 1
        if (
            is_spectrum
            and not mode.startswith("static")
            and any(
                s.cycles.dot(s.stress > s.curve.stresses[0] * (1.001 / proof.safety))
                for s in proof.spectra
            )
        ):
            case.trace.warn(
                "this safety lifts the highest load above the static strength, where the S-N line "
                f"is only extended; go by static-{mode}"
            )
        return proof

    def conclude(self, case: Case, check: Check) -> Mapping[str, Value]:
        """The root's limits with the Y_M that the core found for the most damaging cycle."""
        Y_M = case.trace.recorded("Y_M") if check.mode == "bending" else 1.0
        if isinstance(Y_M, float) and Y_M == 1:
            return {}
        values = check.values
        if "Y_M" not in values or values["Y_M"].origin != "computed":
            return {}
        return {
            symbol: attrs.evolve(values[symbol], value=values[symbol].value * values["Y_M"].value)
            for symbol in ("sigma_FG", "sigma_FP")
        }


class Edition2019(_Iso6336):
    name = "iso6336-2019"
    description = "Spur and helical gears after ISO 6336:2019"
    edition = 2019
    symbols = symbols(2019)


class Edition2006(_Iso6336):
    name = "iso6336-2006"
    description = "Spur and helical gears after ISO 6336:2006, with its corrigenda of 2008"
    edition = 2006
    symbols = symbols(2006)
