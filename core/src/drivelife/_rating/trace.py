"""How a method looks up what the user gave, and records where every number came from."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError
from .._model.channels import Channel
from .._plugins.blame import WrongAnswerError
from .._plugins.extension import Extension
from .._plugins.registry import Plugins
from .layers import Layer, Replacement, Stack
from .results import Value

_T = TypeVar("_T")
_NUMBERS = frozenset({float, int, np.float64})
# By symbol, and by ("setting", name): a Value, or what one is made of when it is read. That is
# the number or array, its declaration, and its own origin, source and equation.
_Records = dict[Any, Any]
# ("warning", message); ("finding", (code, message)); ("array", a symbol that is no plain number)
_Notes = dict[tuple[str, Any], None]
# It grows whenever a value is read that may follow the load, so ``once`` sees if one was.
_varying_reads = [0]


class Factor(Extension):
    """Replaces one ``symbol`` of a method. A project writes its name in place of a number."""

    family = "factor"
    symbol: str
    source: str
    equation: str = ""

    def compute(self, subject: Any, trace: Trace) -> ArrayLike:
        """The value, for a gear's Contact or another element's Case. ``trace`` has its options."""
        raise NotImplementedError


class Trace:
    """One extension's options for one element, and the record of one evaluation."""

    def __init__(
        self,
        extension: Extension,
        layers: Sequence[Layer] | Stack,
        plugins: Plugins,
        subject: object,
        side: int = 0,
        channels: Mapping[str, float] | None = None,
    ) -> None:
        stack = layers if isinstance(layers, Stack) else Stack(layers)
        self.extension, self._stack, self._plugins = extension, stack, plugins
        # Only a Factor needs the subject. That holds this trace, and a circle is freed late.
        self._subject = subject if stack.names_factors else None
        self._side, self._channels, self._symbols = side, channels, extension.symbols
        self._keys, self._kept, _ = stack.view(extension)
        self._varying: dict[Hashable, Any] = {}
        self._values: _Records = {}
        self._notes: _Notes = {}

    def __call__(
        self, symbol: str, value: Any, *, origin: str = "computed", equation: str = ""
    ) -> Any:
        """Record ``value`` (a number, an array over the bins, or a function that returns one).

        Returns what the user gave in its place, if anything, so always go on with what this
        returns. A function is called only when nothing is given. ``equation`` takes the place of
        the symbol's own, for a method that has several ways to the value.
        """
        if symbol in self._keys and (given := self.given(symbol)) is not None:
            return given
        if callable(value):
            value = value()
        if type(value) in _NUMBERS and value == value and symbol in self._symbols:
            self._values[symbol] = value, self._symbols[symbol], origin, "", equation
            return value
        return self._record(symbol, value, origin, "", equation)

    def once(self, key: Hashable, function: Callable[..., _T], *arguments: Any) -> _T:
        """``function(*arguments)``, worked out once for all proofs of this element in this mesh.

        It may depend on the project and on what ``key`` holds, but not on the load or the life.
        All that it puts on this trace is put there again each time; it sees nothing of what was
        recorded before. If it reads a Factor's value or a channel, it is run for each trace.
        """
        kept = self._kept.get(key)
        if kept is None and self._varying and (kept := self._varying.get(key)):
            _varying_reads[0] += 1
        result: _T
        if kept:
            result, values, notes = kept
            if values:
                self._values |= values
            if notes:
                self._notes |= notes
            return result
        reads, outer_values, outer_notes = _varying_reads[0], self._values, self._notes
        self._values = values = {}
        self._notes = notes = {}
        try:
            result = function(*arguments)
        finally:
            self._values, self._notes = outer_values, outer_notes
            if values:
                outer_values |= values
            if notes:
                outer_notes |= notes
        (self._kept if reads == _varying_reads[0] else self._varying)[key] = result, values, notes
        return result

    def share(self, key: Hashable, other: Trace) -> None:
        """Let ``other.once`` take what ``once`` has kept here, with its values and warnings.

        That is for work that is the same for both gears of a mesh. Nothing is shared if their
        options differ, or if the work has a finding, which belongs to one gear.
        """
        kept = self._kept.get(key)
        alike = self.extension is other.extension and self._stack.reads_like(other._stack)
        if kept and alike and not any(kind == "finding" for kind, _ in kept[2]):
            other._kept.setdefault(key, kept)

    def fact(self, symbol: str, value: Any, default: Any) -> Any:
        """Record a fact of the project as given, or ``default`` as a default if it is None."""
        if value is None:
            return self(symbol, default, origin="default")
        return self(symbol, value, origin="given")

    def given(self, symbol: str) -> Any:
        """The value that the user or a chosen Factor gives for a symbol (recorded), or None."""
        if symbol not in self._keys:
            return None
        given = self._lookup(symbol)
        if isinstance(given, Channel | Replacement):
            _varying_reads[0] += 1
        if isinstance(given, Channel):
            given = self._of_bin(symbol, given)
        if given is None:
            return None
        if not isinstance(given, Replacement):
            self._record(symbol, given, "given")
            self._check_limits(symbol, given)
            return given
        factor = self._plugins.get(Factor, given.name)
        own = self.of(factor)
        with self._plugins.blaming(factor):
            value = np.asarray(factor.compute(self._subject, own), dtype=float)[()]
            if problem := self._unusable(symbol, value):
                raise WrongAnswerError(f"it returned {problem} for {symbol}", factor.compute)
        self.include(own)
        owner = self._plugins.owner(factor).name
        return self._record(symbol, value, owner, factor.source, factor.equation)

    def setting(self, name: str) -> Any:
        """A setting's value, or its default. Either is reported with the check."""
        declared = self.extension.settings[name]
        given = self._lookup(name) if name in self._keys else None
        value = declared.default if given is None else given
        if value is not None:
            shown = value if isinstance(value, (str, int, float)) else str(value)
            self._values["setting", name] = shown, declared, "default" if given is None else "given"
        return value

    def warn(self, message: str) -> None:
        """Put a warning on the check."""
        self._notes["warning", message] = None

    def block(self, code: str, message: str) -> None:
        """Report a finding: whatever its safety, the element passes only if it accepts ``code``."""
        if not (isinstance(code, str) and isinstance(message, str)):
            raise TypeError("a finding's code and message must be strings")
        self._notes["finding", (code, message)] = None

    def of(self, extension: Extension) -> Trace:
        """An empty trace of the same element, with another extension's options."""
        return Trace(
            extension, self._stack, self._plugins, self._subject, self._side, self._channels
        )

    def include(self, other: Trace, *, values: bool = True) -> None:
        """Take over another's warnings and findings, and its settings and ``values``."""
        if values:
            self._values |= other._values
        self._notes |= other._notes

    def note(self, values: Mapping[str, Value], *, as_settings: bool = False) -> None:
        """Report values that are not among the symbols. What is already recorded stays."""
        for name, value in values.items():
            self._values.setdefault(("setting", name) if as_settings else name, value)
            if not (as_settings or _is_number(value.value)):
                self._notes["array", name] = None

    def recorded(self, symbol: str) -> Any:
        """The number or array that was recorded for a symbol, or None."""
        record = self._values.get(symbol, (None,))
        return record[0] if type(record) is tuple else record.value

    def values(self, bin: int = 0) -> dict[str, Value]:
        """All that is recorded, with one bin's entry of every array."""
        return _values_of(self._values, bin)

    @property
    def settings(self) -> dict[str, Value]:
        return _settings_of(self._values)

    @property
    def warnings(self) -> list[str]:
        return [message for kind, message in self._notes if kind == "warning"]

    @property
    def findings(self) -> list[tuple[str, str]]:
        """The code and the message of each."""
        return [finding for kind, finding in self._notes if kind == "finding"]

    def _lookup(self, key: str) -> Any:
        found = [layer.take(self.extension, key, self._side) for layer in self._stack.layers]
        return next((value for value in found if value is not None), None)

    def _check_limits(self, symbol: str, given: float) -> None:
        declared = self._symbols[symbol]
        low, high = declared.limits or (given, given)
        if not low <= given <= high:
            side, limit = ("below", low) if given < low else ("above", high)
            amount = f"{limit:g} {declared.unit}".strip()
            self.block(
                "impossible-value",
                f"the given {symbol} of {given:g} is {side} {amount}, which no such part reaches; "
                "check its source and its unit",
            )

    def _of_bin(self, symbol: str, channel: Channel) -> float:
        value = (self._channels or {}).get(channel.channel)
        if value is None or (value <= 0 and self.extension.symbols[symbol].positive):
            raise InputError(
                f"{symbol} needs a positive value from the channel '{channel.channel}'",
                remedy="Only a gear's factor can follow one, named in the project itself and given "
                "in every bin of a duty cycle.",
            )
        return value * (channel.scale or 1)

    def _unusable(self, symbol: str, value: Any) -> str | None:
        """A Factor is held to what a user may give, in the shape of the subject's loads."""
        declared, loads = self.extension.symbols.get(symbol), getattr(self._subject, "torque", None)
        if not np.isfinite(value).all():
            return "NaN or infinity"
        if declared and declared.positive and (value <= 0).any():
            return "a number that is not positive"
        if loads is not None and np.size(value) != 1 and value.shape != loads.shape:
            return f"the shape {value.shape}, where the loads have {loads.shape},"
        return None

    def _record(
        self, symbol: str, value: Any, origin: str, source: str = "", equation: str = ""
    ) -> Any:
        declared = self._symbols.get(symbol)
        if declared is None:
            raise LookupError(f"it traces '{symbol}', which is not among its symbols")
        # A copy, since the method may go on to change its array in place.
        kept = value.copy() if isinstance(value, np.ndarray) else value
        self._values[symbol] = kept, declared, origin, source, equation
        self._notes["array", symbol] = None
        return value


def record(value: Any, like: Value) -> tuple[Any, ...]:
    """For a number that is otherwise ``like`` that Value. Its own is made only if it is read."""
    return value, like, like.origin, "", like.equation


class OwnTrace(Trace):
    """One that the core makes: that of a whole check, or of a contact."""

    @property
    def given_keys(self) -> Set[str]:
        return self._keys

    def add(self, symbol: str, value: float, like: Value) -> None:
        """As ``note``, for a number that is otherwise ``like`` that Value."""
        self._values.setdefault(symbol, (value, like, like.origin, "", ""))

    def add_all(self, records: _Records) -> None:
        """The same for several, each of which is a ``record``, or a Value as a setting."""
        for key in records:
            self._values.setdefault(key, records[key])

    def later(self, bin: int) -> Callable[[str], dict[str, Value]]:
        """Gives "values" or "settings" as they are now. It keeps no array, and raises no fault."""
        records = self._values.copy()
        for kind, symbol in self._notes:
            if kind == "array" and symbol in records:
                records[symbol] = _value_of(symbol, records[symbol], bin)
        return lambda what: _values_of(records, bin) if what == "values" else _settings_of(records)


def _is_number(value: Any) -> bool:
    return type(value) is float and value == value


def _values_of(records: _Records, bin: int) -> dict[str, Value]:
    return {s: _value_of(s, record, bin) for s, record in records.items() if isinstance(s, str)}


def _settings_of(records: _Records) -> dict[str, Value]:
    return {
        key[1]: r if isinstance(r, Value) else Value(r[0], r[1].unit, r[2])
        for key, r in records.items()
        if not isinstance(key, str)
    }


def _value_of(symbol: str, record: Any, bin: int) -> Value:
    if isinstance(record, Value):
        if _is_number(record.value):
            return record
        record = record.value, record, record.origin, "", record.equation
    value, declared, origin, source, equation = record
    if not equation and origin == "computed":
        equation = declared.equation
    return Value(
        _entry(symbol, value, bin), declared.unit, origin, source or declared.source, equation
    )


def _entry(symbol: str, value: Any, bin: int) -> float:
    if not isinstance(value, float):
        array = np.asarray(value, dtype=float)
        if array.size != 1 and not -array.size <= bin < array.size:
            raise IndexError(f"it reports bin {bin}, and {symbol} has {array.size} entries")
        value = array.item(bin if array.size > 1 else 0)
    if math.isnan(value):
        raise ValueError(f"it returned NaN for {symbol}")
    return float(value)
