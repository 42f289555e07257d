"""What everything that a plugin registers has in common: a name, and the options that it takes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, ClassVar

import attrs


@attrs.frozen
class Symbol:
    """A quantity that a method traces. Users may give it, unless it is only a ``result``.

    Symbols of different methods that have one ``role``, such as "dynamics", play the same part.
    ``equation`` says how the method computes it, as in "sigma = F_t / (b * m_n * Y)".
    A given value outside the ``limits`` is used, and reported as a finding that blocks.
    """

    unit: str
    source: str
    positive: bool = attrs.field(default=True, kw_only=True)
    result: bool = attrs.field(default=False, kw_only=True)
    role: str = attrs.field(default="", kw_only=True)
    equation: str = attrs.field(default="", kw_only=True)
    limits: tuple[float, float] | None = attrs.field(default=None, kw_only=True)


@attrs.frozen
class Setting:
    """An option: one of ``choices``, a flag (if its default is one), or a number in ``unit``.

    ``convert`` takes any other form from the file, and raises InputError if it is wrong.
    """

    default: Any = None
    choices: tuple[Any, ...] = attrs.field(default=(), kw_only=True)
    unit: str = attrs.field(default="", kw_only=True)
    convert: Callable[[Any], Any] | None = attrs.field(default=None, kw_only=True)


class Extension:
    """Anything that a project selects by ``name``.

    ``symbols`` and ``settings`` are the keys that users may write under ``options.NAMESPACE``.
    """

    family: ClassVar[str] = "extension"
    name: str
    description: str = ""
    namespace: str = ""
    symbols: ClassVar[Mapping[str, Symbol]] = MappingProxyType({})
    settings: ClassVar[Mapping[str, Setting]] = MappingProxyType({})
