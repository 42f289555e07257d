"""Materials and the lubricant."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import attrs
import numpy as np

from .._base import fields, forms
from .._base.errors import InputError
from .channels import Channel, part_temperature, varying
from .element import Options, name_field, options_field

# Approximate equivalents for non-austenitic steel, after ASTM E140. Below 20 HRC, HB = 0.95 HV.
_SCALES = {
    "HV": (80, 238, 266, 302, 345, 392, 446, 513, 595, 653, 697, 746, 832, 940),
    "HB": (76, 226, 253, 286, 327, 371, 421, 481, 560, 615, 654, 688, 739, None),
    "HRC": (None, 20, 25, 30, 35, 40, 45, 50, 55, 58, 60, 62, 65, 68),
    "HR15N": (None, 69.4, 72.2, 75, 77.7, 80.4, 83, 85.5, 87.9, 89.3, 90.2, 91.1, 92.2, 93.2),
}


@attrs.frozen
class Hardness:
    """A hardness on the scale it was measured on: HV, HB, HRC or HR15N."""

    value: float
    scale: str

    def to(self, scale: str) -> float:
        """The equivalent on another scale; beyond that scale's range, its end value."""
        return self.value if scale == self.scale else _converted(self.value, self.scale, scale)

    def __str__(self) -> str:
        return f"{self.value:g} {self.scale}"


@lru_cache(256)
def _converted(value: float, own_scale: str, scale: str) -> float:
    pairs = zip(_SCALES[own_scale], _SCALES[scale], strict=True)
    own, other = np.array([pair for pair in pairs if None not in pair], dtype=float).T
    return float(np.interp(value, own, other))


@forms.reads(forms.TEXT | {"pattern": r"^\s*[0-9.]+\s*[Hh][BbRrVv]"})
def _as_hardness(value: Any) -> Hardness:
    if isinstance(value, Hardness):
        value = f"{value.value!r} {value.scale}"
    match = re.fullmatch(
        r"(\d+(?:\.\d*)?)\s*(HV|HB|HRC|HR15N)(?:W|S|\s?\d+)?", str(value).strip().upper()
    )
    if not match:
        raise InputError(
            f"{value!r} is not a hardness with its scale",
            remedy='Write "60 HRC", "300 HB", "650 HV" or "90 HR15N".',
        )
    number, scale = float(match[1]), match[2]
    low, *_, high = (point for point in _SCALES[scale] if point is not None)
    if not low <= number <= (1300 if scale == "HV" else high):
        raise InputError(
            f"{value} is off the {scale} scale", remedy=f"Give {low} to {high} {scale}."
        )
    return Hardness(number, scale)


@attrs.frozen(kw_only=True)
class Material:
    """A material. What is left out, a method asks for or reports as its default."""

    name: str = name_field()
    kind: str | None = fields.choice(
        "case-hardened",
        "through-hardened",
        "through-hardened-carbon",
        "through-hardened-cast",
        "through-hardened-cast-carbon",
        "induction-hardened",
        "flame-hardened",
        "nitrided",
        "nitrided-through-hardened",
        "nitrocarburized",
        "structural-steel",
        "cast-steel",
        "malleable-iron",
        "nodular-iron",
        "ferritic-nodular-iron",
        "grey-iron",
        default=None,
    )
    """The heat treatment or class. Without a hardened surface, most need a hardness too."""
    quality: str | None = fields.choice("ML", "MQ", "ME", default=None)
    """The quality grade of ISO 6336-5."""
    steel: str | None = fields.text(None)
    """A name that methods look up in their tables, such as "42CrMo4"."""
    hardness: Hardness | None = fields.converted(_as_hardness, None)
    """Of the surface, with its scale: "60 HRC", "300 HB", "650 HV" or "90 HR15N"."""
    core_hardness: Hardness | None = fields.converted(_as_hardness, None)
    """Of the core, with its scale, such as "32 HRC"."""
    yield_strength: float | None = fields.quantity("MPa", None, above=0, maximum=5000)
    """As it is in the part."""
    tensile_strength: float | None = fields.quantity("MPa", None, above=0, maximum=5000)
    """As it is in the part."""
    youngs_modulus: float | None = fields.quantity("MPa", None, minimum=1000, maximum=1e6)
    """If left out, the usual one of its kind."""
    poisson: float | None = fields.quantity("", None, above=0, maximum=0.5)
    """Poisson's ratio; 0.3 if left out."""
    density: float | None = fields.quantity("kg/m³", None, minimum=500, maximum=25_000)
    """Of the material."""
    shot_peened: bool = fields.flag()
    """Whether the tooth roots are shot peened."""
    options: Options = options_field()
    """What only one plugin knows, for all elements of this material."""


@forms.reads(forms.HEADING)
def _as_stage(value: Any) -> int:
    """Data sheets write ">12" for an oil that did not fail. It counts as failing there."""
    text = str(value).strip().lstrip(">≥= ").removesuffix(".0")
    if not (text.isdecimal() and 0 < int(text) < 100):
        raise InputError(f"{value!r} is no load stage", remedy='Give one such as 10, or ">10".')
    return int(text)


@attrs.frozen(kw_only=True)
class Lubricant:
    """The oil, or a grease's base oil. The stages are those at which it fails in gear tests."""

    viscosity_40: float | None = fields.quantity("mm²/s", None, above=0)
    """The kinematic viscosity at 40 °C, such as 220 for ISO VG 220."""
    viscosity_100: float | None = fields.quantity("mm²/s", None, above=0)
    """The kinematic viscosity at 100 °C."""
    temperature: float | None = varying("°C", None, -80, 350)
    """Of the oil in the sump or at the nozzle."""
    temperature_channel: Channel | None = fields.table(Channel, None)
    """The same as a channel under temperature."""
    cleanliness: str | None = fields.choice(
        "extreme", "high", "normal", "slight", "typical", "severe", "very-severe", default=None
    )
    """The oil's cleanliness or contamination, after ISO 281."""
    base: str | None = fields.choice(
        "mineral",
        "polyalphaolefin",
        "polyglycol",
        "water-soluble-polyglycol",
        "phosphate-ester",
        "traction-fluid",
        default=None,
    )
    """The kind of base oil."""
    density: float | None = fields.quantity("kg/m³", None, minimum=600, maximum=2000)
    """Of the oil at 15 °C."""
    supply: str | None = fields.choice("dip", "spray", "submerged", default=None)
    """How the oil reaches the teeth."""
    scuffing_stage: int | None = fields.converted(_as_stage, None)
    """The failure stage in the FZG test A/8.3/90."""
    micropitting_stage: int | None = fields.converted(_as_stage, None)
    """The failure stage in the FZG test C-GF/8.3."""

    def __attrs_post_init__(self) -> None:
        part_temperature(self)
        if self.viscosity_40 and self.viscosity_100 and self.viscosity_100 >= self.viscosity_40:
            raise InputError(
                "is not below viscosity_40", key="viscosity_100", remedy="Check both values."
            )


# Young's modulus in MPa that is usual for a kind, by the first of these words in its name
_MODULI = {"grey-iron": 118_000, "iron": 173_000, "cast": 202_000, "": 206_000}


@lru_cache(32)
def usual_constants(kind: str | None) -> tuple[float, float]:
    """Young's modulus and Poisson's ratio. Without a kind, those of wrought steel."""
    return next(modulus for word, modulus in _MODULI.items() if word in (kind or "")), 0.3
