"""The method: an elastic stress and an S-N curve for the core, and the worst cycle in detail."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs
import numpy as np

from drivelife import Check, Value, fatigue
from drivelife.plugin import Case, Contact, GearMethod, Proof, ToothStress

from ._options import MODE, SETTINGS, SYMBOLS

_LOW_CYCLE = 1e5


class LowCycle(GearMethod):
    name = namespace = "lowcycle"
    description = "Cycles to a crack at the root of a spur gear, after Li, Pan and Wang"
    modes = {MODE: "root"}
    symbols = SYMBOLS
    settings = SETTINGS

    def stress(self, contact: Contact, mode: str) -> ToothStress:
        from ._tooth import Tooth

        tooth = Tooth.of(contact)
        # The weights change a little with the stress; life and verdict are found at this one.
        judged = tooth.peak * contact.case.required(mode)
        return ToothStress(
            tooth.peak,
            tooth.fillet.curve,
            reversal=contact.trace("w_reversal", tooth.fillet.reversal(judged)),
            compression=contact.trace("w_compression", tooth.fillet.compression(judged)),
            dynamic_factor=tooth.dynamic_factor,
        )

    def prove(self, case: Case, mode: str) -> Proof:
        proof = super().prove(case, mode)
        if proof.spectra:
            _check_range(case, proof)
        for part in case.parts():
            _check_peak(part)
        return proof

    def conclude(self, case: Case, check: Check) -> Mapping[str, Value]:
        from ._tables import steel_row
        from ._tooth import local_values, worst_cycle, worst_part

        if check.mesh is None:
            return {}
        part = case
        if case.parts() != [case]:
            again = case.neighbour(case.element.name)
            part = worst_part(again, super().prove(again, check.mode))
        tooth, critical = worst_cycle(part, check.mesh, check.values)
        row = steel_row((case.material and case.material.steel) or "")
        credited = {
            symbol: attrs.evolve(value, source=f"{value.source}: {row['source']}")
            for symbol, value in check.values.items()
            if symbol in row and value.origin == "default"
        }
        return credited | {
            symbol: Value(
                value,
                SYMBOLS[symbol].unit,
                source=SYMBOLS[symbol].source,
                equation=SYMBOLS[symbol].equation,
            )
            for symbol, value in local_values(tooth.fillet, critical).items()
        }


def _check_range(case: Case, proof: Proof) -> None:
    trace = case.trace
    values = trace.values(proof.bin)
    trace.warn(
        "the life is a median of smooth specimens, without roughness, size or residual stress; "
        "against tests it has been off by a factor of 10 either way, so confirm it by test"
    )
    # The safety is read off the curve at the required life, and the life at the predicted one.
    cycles = values["N_L"].value
    for which, damage in (("required", 1), ("predicted", fatigue.damage(proof.spectra, 1.0))):
        if cycles > _LOW_CYCLE * damage:
            trace.warn(
                f"the {which} life has more than 1e5 cycles, beyond the low-cycle range of this "
                "method; use ISO 6336 there"
            )
    if "K_prime" in values:
        return
    sigma_y = values["sigma_y"].value
    largest = max(
        float(np.max(s.stress * getattr(s, "mean_stress_factor", 1))) for s in proof.spectra
    )
    # The proof has only the fillet with the most damage, and the other may have the highest load.
    running = (_highest(part, part.duty.revolutions > 0) for part in case.parts())
    largest = max([largest, *(stress for own in running for stress, _ in own)])
    beyond = (
        f"the elastic stress exceeds the yield strength of {sigma_y:.0f} MPa; give K_prime and "
        "n_prime for Neuber's rule, and check the static strength by another method"
    )
    # Beyond yielding, elastic stresses would credit a soft steel with its ductility for nothing.
    if largest * max(case.required(MODE), 1) > sigma_y:
        when = "under this load" if largest > sigma_y else "at the required safety"
        trace.block("root-yields", f"{when} {beyond}")
    elif largest * proof.safety > sigma_y:
        # The safety claims that the tooth bears this much.
        trace.warn(f"at the load limit {beyond}")


def _highest(case: Case, bins: np.ndarray) -> Iterator[tuple[float, float]]:
    """In each mesh, the highest root stress of some bins, and the strength for one cycle."""
    from ._tooth import Tooth

    duty = case.duty
    for mesh, engagement in case.train.engagements(case.element.name).items():
        if engagement.unit_torques.all() and bins.any():
            tooth = Tooth.of(Contact(case, mesh, duty.torque[bins], duty.speed[bins]))
            # The duty holds the application factor already.
            stress = np.max(tooth.peak / tooth.application_factor)
            yield float(stress), float(tooth.fillet.curve.stresses[0])


def _check_peak(case: Case) -> None:
    """A peak torque, or one at standstill, is in no cycle. It must not crack the root at once."""
    duty = case.duty
    size = np.abs(duty.torque)
    # A record's exact peak lies a little above the centre of its highest bin.
    apart = size > 1.01 * size[duty.revolutions > 0].max(initial=0)
    if not apart.any():
        return
    case.trace.warn(
        f"the peak torque of {size.max():.4g} N·m adds no damage here; check the static strength "
        "by another method"
    )
    if any(stress > strength for stress, strength in _highest(case, apart)):
        case.trace.block(
            "peak-cracks-root",
            f"the peak torque of {size.max():.4g} N·m cracks the root in one cycle",
        )
