"""The allowable stress numbers that a material's kind, quality and hardness earn."""

from __future__ import annotations

from functools import lru_cache
from typing import Literal, NamedTuple

from drivelife import Hardness, Material

from . import strength
from ._tables import properties, table

_Symbol = Literal["sigma_Hlim", "sigma_Flim"]
_QUALITIES = ("ME", "MQ", "ML")
# 58 HRC and 660 HV name the same limit, and convert 1 % apart.
_CONVERSION = 0.02
# Only a hardened surface has more, in HV.
_HARDENED = 500
# The softest core of case hardened steel of quality MQ, in HRC
_SOFT_CORE = 25


class Facts(NamedTuple):
    """All of a material that its stress numbers depend on."""

    name: str
    quality: str | None
    hardness: Hardness | None
    core_hardness: Hardness | None


def is_too_soft(material: Material | Facts, symbol: _Symbol, kind: str, quality: str) -> bool:
    low, _, scale = strength.hardness_range(symbol, kind, quality)
    return bool(material.hardness and material.hardness.to(scale) < (1 - _CONVERSION) * low)


def _tabled(symbol: _Symbol, kind: str, quality: str, hardness: float) -> float:
    return float(strength.allowable_stress(symbol, kind, quality, hardness))


def has_soft_core(material: Material | Facts) -> bool:
    return bool(material.core_hardness and material.core_hardness.to("HRC") < _SOFT_CORE)


class Allowable:
    """The ``stress`` number ``symbol``, with its ``warnings`` and the messages of its ``faults``.

    A root may also have one for a steel of high hardenability, ``if_hardenable``.
    """

    def __init__(self, symbol: _Symbol, kind: str, material: Facts) -> None:
        self._material, self._kind = material, kind
        self.warnings: list[str] = []
        self.faults: list[str] = []
        self.if_hardenable: float | None = None
        self._warn = self.warnings.append
        self.lacks_hardness = material.hardness is None and self._needs_hardness(symbol)
        self.stress = self._flank() if symbol == "sigma_Hlim" else self._root()

    def _needs_hardness(self, symbol: _Symbol) -> bool:
        quality = self._material.quality or "ML"
        low, high, _ = strength.hardness_range(symbol, self._kind, quality)
        least, most = strength.allowable_stress(symbol, self._kind, quality, [low, high])
        return bool(least != most)

    def _flank(self) -> float:
        return self._allowable("sigma_Hlim", self._quality("sigma_Hlim"))

    def _root(self) -> float:
        material, facts = self._material, properties(self._kind)
        quality, core = self._quality("sigma_Flim"), facts.get("core")
        if self._kind in ("induction-hardened", "flame-hardened"):
            self._warn(
                f"the roots of '{material.name}' are taken as hardened; if only the flanks are, "
                "give the core's sigma_Flim under options.iso6336"
            )
        if facts["surface"] == "hard" and has_soft_core(material):
            earned = core and quality != "ML"
            self._warn(
                f"the core of '{material.name}' is below the {_SOFT_CORE} HRC that MQ asks for, so "
                "its root has the strength of ML"
                if earned
                else f"the core of '{material.name}' is below {_SOFT_CORE} HRC, which does not "
                "enter sigma_Flim; the strength may be overrated"
            )
            return self._allowable("sigma_Flim", "ML" if earned else quality)
        if core is None or quality == "ML":
            return self._allowable("sigma_Flim", quality)
        stated = material.core_hardness
        hard = stated is not None and stated.to("HRC") >= core["hard_HRC"]
        if quality == "ME" and stated and not hard:
            self._warn(
                f"the core of '{material.name}' is below {core['hard_HRC']} HRC, so its root has "
                "the strength of MQ"
            )
            quality = "MQ"
        value = self._allowable("sigma_Flim", quality)
        if quality == "ME":
            return value
        if hard:
            return float(core["hard"])
        self.if_hardenable = float(core["hardenable"])
        return value

    def _quality(self, symbol: _Symbol) -> str:
        """The stated one, or a lower one whose range of hardness comes nearer to the material."""
        material = self._material
        if material.quality is None:
            self._warn(
                f"the material '{material.name}' is taken as ML, the lowest; give its quality"
            )
        stated = quality = material.quality or "ML"
        for lower in _QUALITIES[_QUALITIES.index(stated) + 1 :]:
            asked, less = (
                strength.hardness_range(symbol, self._kind, q)[0] for q in (quality, lower)
            )
            if less < asked and is_too_soft(material, symbol, self._kind, quality):
                quality = lower
        if quality != stated:
            self._warn(
                f"'{material.name}' has only {material.hardness}, too little for {stated}; it is "
                f"taken as {quality}, so as not to be overrated"
            )
        return quality

    def _allowable(self, symbol: _Symbol, quality: str) -> float:
        material, kind = self._material, self._kind
        low, high, scale = strength.hardness_range(symbol, kind, quality)
        if material.hardness is None:
            return _tabled(symbol, kind, quality, low)
        hardness = material.hardness.to(scale)
        problem = (
            f"'{material.name}' has {material.hardness}, and ISO 6336-5 knows {kind} from {low} "
            f"to {high} {scale}"
        )
        unhardened = properties(kind)["surface"] != "hard"
        if is_too_soft(material, symbol, kind, quality):
            self.faults.append(
                f"{problem}, so it is rated as a softer material; check its kind and hardness"
            )
        elif unhardened and material.hardness.to("HV") > _HARDENED:
            self.faults.append(f"{problem}; check its kind and hardness")
        if hardness > (1 + _CONVERSION) * high:
            self._warn(f"{problem}; the value at {high} {scale} is taken")

        value = _tabled(symbol, kind, quality, hardness)
        while is_too_soft(material, symbol, kind, quality) and kind in table("softer_kind"):
            kind, quality = (
                table("softer_kind")[kind],
                "ML" if material.quality in (None, "ML") else "MQ",
            )
            hardness = material.hardness.to(properties(kind)["scale"])
            value = min(value, _tabled(symbol, kind, quality, hardness))
        return value


allowable = lru_cache(maxsize=64)(Allowable)
