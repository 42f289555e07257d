"""Results, and their JSON. Unlimited numbers are ``inf`` here and ``null`` there."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import attrs

from .._base.errors import InputError
from .._base.frozen import FrozenDict, frozen
from .._model.columns import Column
from .._model.findings import Finding
from .._spectra.spectra import RecordSummary
from . import notebook

if TYPE_CHECKING:
    import pandas

FORMAT = 1
SEARCHED = ("damage", "life", "load_factor")
_LATE = ("values", "settings")
_NAMES = ("element", "kind", "mode", "method")
_ANSWERS = (
    *("passed", "safety", "required", "life", "load_factor", "utilisation", "damage"),
    *("failure_probability", "mesh", "warnings"),
)
_HEAD = ("safety", "required", "life, h", "load factor", "verdict")


def _same_nan(value: float) -> float | None:
    return None if math.isnan(value) else value


@attrs.frozen
class Value:
    """A traced quantity. ``origin`` is computed, given, default or the name of a plugin.

    ``equation`` says in plain text how it was computed. A given value has none.
    """

    value: Any
    unit: str = ""
    origin: str = "computed"
    source: str = ""
    equation: str = ""


_FIELDS = tuple(attrs.fields_dict(Value))


class _LateValues:
    """A design study looks at few values and settings, so they are made when it first does."""

    __slots__ = ("_find_values",)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in _LATE:
                object.__setattr__(self, name, FrozenDict(self._find_values(name)))
            return object.__getattribute__(self, name)


@attrs.frozen(kw_only=True, repr=False)
class Check(_LateValues):
    """The three answers for one element and one failure mode.

    ``damage`` is the share of ``life`` that the required life uses. ``failure_probability`` is
    the one that the strength stands for, where the method states it. ``damage_by_state`` has
    each state's share of the damage; in a static check, the state of the peak has all.
    With ``answers="safety"``, damage, life, load factor and utilisation are NaN.
    """

    element: str
    kind: str
    mode: str
    method: str
    passed: bool
    safety: float
    required: float
    damage: float = attrs.field(eq=_same_nan)
    life: float = attrs.field(eq=_same_nan)
    load_factor: float = attrs.field(eq=_same_nan)
    failure_probability: float | None = None
    mesh: str | None = None
    warnings: tuple[str, ...] = ()
    values: Mapping[str, Value] = attrs.field(factory=FrozenDict, converter=frozen)
    settings: Mapping[str, Value] = attrs.field(factory=FrozenDict, converter=frozen)
    damage_by_state: Mapping[str, float] = attrs.field(factory=FrozenDict, converter=frozen)

    @property
    def utilisation(self) -> float:
        """The load over the load that could be carried. Unlike safeties, it compares between modes.

        It is 1 / ``load_factor`` where the torque makes all of the load. That factor leaves
        constant forces as they are, so it overstates how far from its limit a part under them is.
        The safety then says more: a stress goes with the load, and a bearing's life with its
        power -p. Of the two measures, the one that is nearer the limit holds.
        """
        if math.isnan(self.load_factor):
            return math.nan
        margin = stress_margin(self)
        if (self.kind == "gear" or self.mesh) and 0 < self.load_factor < math.inf:
            margin = self.load_factor
        else:
            margin = (min if self.passed else max)(margin, self.load_factor)
        return 1 / margin if margin else math.inf

    def __repr__(self) -> str:
        safety, required, life, factor, verdict = map(notebook.number, _answers(self))
        parts = [f"safety {safety} against {required}"]
        parts += [f"life {life} h", f"load factor {factor}"] * (not math.isnan(self.life))
        parts += [f"{len(self.warnings)} warning{'s' * (len(self.warnings) > 1)}"] * bool(
            self.warnings
        )
        return f"<Check {self.element}, {self.mode} ({self.method}): {verdict}, {', '.join(parts)}>"

    def _repr_html_(self) -> str:
        title = f"{self.element}: {self.mode}, by {self.method}"
        shown = notebook.table(title, _HEAD, [_answers(self)]) + notebook.notes(self.warnings)
        for name, group in (("Values", self.values), ("Settings", self.settings)):
            head = ("symbol", *attrs.fields_dict(Value))
            rows = [(symbol, *attrs.astuple(value)) for symbol, value in group.items()]
            shown += notebook.folded(f"{name} ({len(rows)})", notebook.table("", head, rows))
        return shown


def with_late_values(check: Check, find: Callable[[str], Mapping[str, Value]]) -> Check:
    """In place, for a check that is being made. ``find`` gets "values" or "settings"."""
    object.__setattr__(check, "_find_values", find)
    for name in _LATE:
        object.__delattr__(check, name)
    return check


def stress_margin(check: Check) -> float:
    """The safety over the required one; for a bearing's life, the factor on its load."""
    margin = check.safety / check.required
    if (check.kind, check.mode) == ("bearing", "life"):
        margin **= 1 / (check.values["p"].value if "p" in check.values else 10 / 3)
    return margin


@attrs.frozen
class Omission:
    """An element, or one mode of it, that was not rated."""

    element: str
    reason: str
    mode: str | None = None
    method: str | None = None


@attrs.frozen(kw_only=True, repr=False)
class Result:
    """All checks of a project. ``analysis`` is the Analysis that made it, and is not saved.

    A ``strict`` result does not pass while anything is not rated. ``not_examined`` is a sentence
    on the failure modes that no check covers. ``answers`` is "all", or "safety" if life and load
    factor were not searched for. ``author``, ``order`` and ``revision`` are the project's.
    """

    name: str
    standard: str | None
    life: float
    warnings: tuple[str, ...]
    not_rated: tuple[Omission, ...]
    checks: tuple[Check, ...]
    records: tuple[RecordSummary, ...]
    plugins: Mapping[str, str] = attrs.field(converter=frozen)
    inputs: Mapping[str, str] = attrs.field(converter=frozen)
    findings: tuple[Finding, ...] = ()
    columns: Mapping[str, tuple[Column, ...]] = attrs.field(factory=dict, converter=frozen)
    strict: bool = False
    not_examined: str = ""
    answers: str = "all"
    author: str | None = None
    order: str | None = None
    revision: str | None = None
    analysis: Any = attrs.field(default=None, eq=False, repr=False)

    @property
    def passed(self) -> bool:
        """Whether something was checked, no check fails, and no finding blocks."""
        blocked = any(finding.blocks for finding in self.findings)
        blocked |= self.strict and bool(self.not_rated)
        return bool(self.checks) and all(check.passed for check in self.checks) and not blocked

    @property
    def caveats(self) -> str:
        """What qualifies the verdict, such as "1 blocking finding, 2 warnings"; or else ""."""
        warnings = len(self.warnings) + len({w for check in self.checks for w in check.warnings})
        counts = {
            "blocking finding": sum(f.blocks for f in self.findings),
            "accepted finding": sum(f.accepted for f in self.findings),
            "non-blocking finding": sum(not (f.blocks or f.accepted) for f in self.findings),
            "warning": warnings,
        }
        parts = [f"{n} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n]
        if self.not_rated:
            why = ", which fails a strict rating" if self.strict else ""
            parts.append(f"{len(self.not_rated)} not rated{why}")
        return ", ".join(parts)

    @property
    def weakest(self) -> Check | None:
        """The check with the highest utilisation, failed ones first.

        With ``answers="safety"`` it is the one whose stress is nearest to the permissible one.
        """
        return min(self.checks, key=_rank, default=None)

    def check(self, element: str, mode: str) -> Check:
        """The check of an element in a mode; the weakest, if several methods rate it."""
        found = [c for c in self.checks if (c.element, c.mode) == (element, mode)]
        if not found:
            why = [
                o.reason for o in self.not_rated if o.element == element and o.mode in (mode, None)
            ]
            raise KeyError(f"no '{mode}' check of '{element}'" + "".join(f": {r}" for r in why))
        return min(found, key=_rank)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, as in its JSON."""
        # There are thousands of values, for which ``asdict`` is slow.
        bare = tuple(attrs.evolve(check, values={}, settings={}) for check in self.checks)
        data = attrs.asdict(
            attrs.evolve(self, checks=bare, analysis=None),
            value_serializer=lambda _, __, v: list(v) if isinstance(v, tuple) else _finite(v),
        )
        del data["analysis"]
        for check, entry in zip(self.checks, data["checks"], strict=True):
            for group in _LATE:
                entry[group] = {name: _plain(v) for name, v in getattr(check, group).items()}
        for check in data["checks"] if self.answers == "safety" else ():
            for key in SEARCHED:  # null would read as unlimited
                del check[key]
        return {"format": FORMAT, "passed": self.passed, **data}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=1, allow_nan=False)

    @classmethod
    def from_json(cls, text: str | bytes) -> Result:
        """Open a saved result."""
        try:
            data = json.loads(text)
            if data.pop("format") != FORMAT:
                raise InputError("is not known", key="format", remedy="Upgrade drivelife.")
            del data["passed"]
            data["warnings"] = tuple(data["warnings"])
            data["not_rated"] = tuple(Omission(**entry) for entry in data["not_rated"])
            data["records"] = tuple(RecordSummary(**entry) for entry in data["records"])
            unknown = dict.fromkeys(SEARCHED if data.get("answers") == "safety" else (), math.nan)
            data["checks"] = tuple(_check_from(entry | unknown) for entry in data["checks"])
            data["findings"] = tuple(Finding(**entry) for entry in data.get("findings", ()))
            data["columns"] = {
                name: tuple(Column(**entry) for entry in columns)
                for name, columns in data.get("columns", {}).items()
            }
            return cls(**data)
        except (json.JSONDecodeError, KeyError, TypeError, AttributeError) as error:
            raise InputError(
                f"this is not a whole drivelife result ({error!r})",
                remedy="Save it again with `drivelife rate --json`.",
            ) from error

    def to_frame(self, *, values: bool = False) -> pandas.DataFrame:
        """A pandas data frame with a row for each check. Lives are in hours.

        With ``values``, it has a row for each value that a check lists.
        """
        try:
            import pandas
        except ImportError as error:
            raise ImportError("a data frame needs pandas: pip install pandas") from error

        if values:
            columns = [*_NAMES, "symbol", *attrs.fields_dict(Value)]
            rows = [
                (c.element, c.kind, c.mode, c.method, symbol, *attrs.astuple(value))
                for c in self.checks
                for symbol, value in c.values.items()
            ]
        else:
            columns = [*_NAMES, *_ANSWERS]
            rows = [tuple(getattr(check, key) for key in columns) for check in self.checks]
        return pandas.DataFrame(rows, columns=columns)

    def __repr__(self) -> str:
        weakest = f"; weakest {self.weakest!r}" if self.checks else ""
        return f"<Result {_headline(self)}; {len(self.checks)} checks{weakest}>"

    def _repr_html_(self) -> str:
        rows = [(c.element, c.mode, c.method, *_answers(c)) for c in self.checks]
        notes = [str(finding) for finding in sorted(self.findings, key=lambda f: not f.blocks)]
        notes += [*self.warnings, *(f"{c.element}: {w}" for c in self.checks for w in c.warnings)]
        notes += [f"{o.element} is not rated: {o.reason}" for o in self.not_rated]
        notes += [self.not_examined] * bool(self.not_examined)
        head = ("element", "mode", "method", *_HEAD)
        return notebook.table(_headline(self), head, rows) + notebook.notes(notes)


def _headline(result: Result) -> str:
    verdict = f"{result.name}: {'passed' if result.passed else 'FAILED'}"
    return f"{verdict} ({result.caveats})" if result.caveats else verdict


def _answers(check: Check) -> tuple[object, ...]:
    return (
        notebook.safety(check.safety, check.required, check.passed),
        check.required,
        notebook.hours(check.life),
        check.load_factor or "none",
        "pass" if check.passed else "FAIL",
    )


def _rank(check: Check) -> tuple[bool, float, float]:
    reserve = stress_margin(check) if math.isnan(check.load_factor) else -check.utilisation
    return check.passed, reserve, check.safety / check.required


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and math.isinf(value) else value


def _plain(value: Value) -> dict[str, Any]:
    return {**{key: getattr(value, key) for key in _FIELDS}, "value": _finite(value.value)}


def _unlimited(value: Any) -> Any:
    return math.inf if value is None else value


def _check_from(data: dict[str, Any]) -> Check:
    data["warnings"] = tuple(data["warnings"])
    for key in ("safety", *SEARCHED):
        data[key] = _unlimited(data[key])
    for group in ("values", "settings"):
        data[group] = {
            symbol: Value(**{**entry, "value": _unlimited(entry["value"])})
            for symbol, entry in data[group].items()
        }
    return Check(**data)
