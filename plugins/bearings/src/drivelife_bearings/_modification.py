"""a_ISO of each bin, from what the project says about lubricant and bearing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from drivelife import InputError
from drivelife.plugin import Case, located

from . import life, lubrication
from ._catalogue import Catalogue
from ._tables import Array, floats

_DIRTY = ("typical", "severe", "very-severe")


class Modification:
    """The conditions in which a case's bearing runs."""

    def __init__(self, case: Case, own: Catalogue) -> None:
        self._own, self._trace, self._oil = own, case.trace, case.project.lubricant
        self.kappa: Any = None

    def factor(self, P: Array, speed: Array) -> Any:
        """a_ISO, or None if the basic life is to be used."""
        trace = self._trace
        wanted = trace.setting("life")
        if wanted == "basic":
            return None
        if (given := trace.given("a_ISO")) is not None:
            return given
        missing = list(dict.fromkeys(self._missing()))
        if not missing:
            return trace("a_ISO", self._computed(P, speed))
        if wanted == "modified":
            first = missing[0].split()[0]
            raise InputError(
                "is needed for the modified life",
                key=first if "." in first else f"{self._own.key}.{first}",
                remedy=f"Give {', '.join(missing)}.",
            )
        at_best = self._at_best(P, speed)
        if (at_best < 1)[(P > 0) & (speed > 0)].any():
            trace.warn(
                "what is given of lubricant and cleanliness shortens the basic life, and the rest "
                f"is taken at its best; the modified life needs {', '.join(missing)}"
            )
            return trace("a_ISO", np.minimum(at_best, 1))
        trace.warn(
            "the basic life is used, which ignores a thin film and dirt; "
            f"the modified life needs {', '.join(missing)}"
        )
        return None

    def _missing(self) -> Iterator[str]:
        own, oil = self._own, self._oil

        def unknown(*symbols: str) -> bool:
            return all(self._trace.given(symbol) is None for symbol in symbols)

        if unknown("kappa", "nu"):
            for key in ("viscosity_40", "viscosity_100"):
                if getattr(oil, key) is None:
                    yield f"lubricant.{key}"
            if own.temperature is None:
                yield "lubricant.temperature"
        if unknown("e_C") and self._contamination()[1] is None:
            yield "lubricant.cleanliness"
        estimated = own.rating("Cu") is None
        if estimated and own.rating("C0") is None:
            yield "Cu"
        if own.pitch_diameter is None and (estimated or unknown("e_C") or unknown("kappa", "nu_1")):
            yield "pitch_diameter (or bore and outside_diameter)"

    def _at_best(self, P: Array, speed: Array) -> Array:
        """The most that a_ISO can be, whatever the missing facts are."""
        own, oil, given = self._own, self._oil, self._trace.given
        D_pw, kappa, e_C, Cu = own.pitch_diameter, given("kappa"), given("e_C"), own.rating("Cu")
        facts = (oil.viscosity_40, oil.viscosity_100, own.temperature)
        viscous = given("nu") is not None or all(fact is not None for fact in facts)
        if kappa is None and viscous and (D_pw is not None or given("nu_1") is not None):
            kappa = self._viscosity() / self._reference(speed)
        kappa = 4.0 if kappa is None else kappa
        if self._trace.setting("ep_additives"):
            kappa = np.where(kappa < 0.1, kappa, np.maximum(kappa, 1))
        kind, level = self._contamination()
        if e_C is None and level is not None and D_pw is not None:
            e_C = self._contamination_factor(kappa)
        elif e_C is None and level is not None and kind is None:
            e_C = lubrication.contamination_factor(level, np.inf)
        if Cu is None and (C0 := own.rating("C0")) is not None:
            Cu = life.fatigue_load_limit(own.kind, C0, 100 if D_pw is None else D_pw)
        limit_ratio = (own.rating("C") if Cu is None else Cu) / np.maximum(P, 1e-100)
        return life.modification_factor(own.kind, kappa, (1 if e_C is None else e_C) * limit_ratio)

    def _computed(self, P: Array, speed: Array) -> Array:
        own, trace = self._own, self._trace
        self.kappa = kappa = trace("kappa", lambda: self._viscosity() / self._reference(speed))
        e_C = own.factor("e_C", lambda: self._contamination_factor(kappa))
        if np.any(e_C > 1):
            raise own.error("options.bearings.e_C", "is above 1", "Give 0 to 1.")
        self._warn_of_dirt()
        Cu = own.rating("Cu")
        if Cu is None:
            Cu = trace(
                "Cu", life.fatigue_load_limit(own.kind, own.rating("C0"), own.pitch_diameter)
            )
        limit_ratio = Cu / np.maximum(P, 1e-100)
        a_ISO = life.modification_factor(own.kind, kappa, e_C * limit_ratio)
        if not trace.setting("ep_additives"):
            return a_ISO

        if own.temperature is not None and np.any(own.temperature >= 80):
            trace.warn("SKF credits EP additives only below 80 °C")
        protected = e_C if trace.given("e_C") is not None else self._contamination_factor(1.0)
        raised = np.minimum(life.modification_factor(own.kind, 1, protected * limit_ratio), 3)
        helps = (kappa >= 0.1) & (kappa < 1) & (e_C >= 0.2)
        return np.where(helps, np.maximum(a_ISO, raised), a_ISO)

    def _warn_of_dirt(self) -> None:
        """An oil's code takes the place of its cleanliness, which may say otherwise."""
        level, code = self._oil.cleanliness, self._trace.setting("oil_code")
        if code and level in _DIRTY and self._trace.setting("lubrication") != "grease":
            self._trace.warn(f'the oil_code is used, and not lubricant.cleanliness = "{level}"')

    def _viscosity(self) -> Any:
        if (given := self._trace.given("nu")) is not None:
            return given
        oil: Any = self._oil
        theta = self._own.temperature
        with located("lubricant"):
            nu = lubrication.viscosity(oil.viscosity_40, oil.viscosity_100, theta)
        if np.any(nu < 2):
            self._trace.warn("Walther's equation does not hold below 2 mm²/s; give nu")
        return self._trace("nu", nu)

    def _reference(self, speed: Array) -> Any:
        return self._trace(
            "nu_1", lambda: lubrication.reference_viscosity(speed, self._own.pitch_diameter)
        )

    def _contamination(self) -> tuple[str | None, str | None]:
        """The kind of lubrication if Annex A is to be used, and the level of contamination."""
        kind, code = self._trace.setting("lubrication"), self._trace.setting("oil_code")
        oil = kind not in (None, "grease")
        if oil and code is None:
            raise self._own.error(
                "options.bearings.oil_code",
                f"is needed for {kind}",
                'Give the code of ISO 4406, such as "-/15/12".',
            )
        if kind is None and code is not None:
            raise self._own.error(
                "options.bearings.lubrication",
                "is needed with an oil_code",
                'Give "filtered-oil" or "unfiltered-oil".',
            )
        return kind, code if oil else self._oil.cleanliness

    def _contamination_factor(self, kappa: Any) -> Array:
        (kind, level), D_pw = self._contamination(), self._own.pitch_diameter
        if kind is None:
            return lubrication.contamination_factor(str(level), D_pw)
        try:
            return floats(lubrication.detailed_contamination_factor(kind, str(level), kappa, D_pw))
        except InputError as error:
            raise self._own.error(
                "options.bearings.oil_code", f"is not tabulated for {kind}", error.remedy
            ) from error
