"""Solving a train's equations for its speeds and torques, in one regime."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._base.errors import InputError
from .._base.frozen import with_frozen_fields
from .._base.lazy import lazy
from .._base.numerics import Array
from .._model.loads import NO_LOAD
from .._model.project import Project, all_gears
from .._model.shafts import HOUSING, Bearing, Section
from .joints import Joint
from .powerflow import PowerFlow, Regime

_ZERO = 1e-10
_MOST_KEPT = 256
_PARALLEL = (
    "power has parallel paths; it is split as if the meshes were equally stiff per mm of "
    "face width and free of errors. Describe equal paths as one shaft with `carrier`, "
    "`count` and `load_sharing` to allow for unequal sharing"
)


class _Tie(NamedTuple):
    """A mesh or a clutch. ``efficiency`` is each side's, while it is the driven one."""

    key: str
    name: str
    shafts: tuple[str, ...]
    teeth: tuple[float, ...]
    frame: str = HOUSING
    efficiency: tuple[float, ...] = (1.0, 1.0)
    stiffness: float | None = None


class _System(NamedTuple):
    """All that a power flow depends on. ``meshes`` has each one's name, gears and frame."""

    shafts: tuple[str, ...]
    turning: tuple[str, ...]
    meshes: tuple[tuple[str, tuple[str, ...], str], ...]
    clutches: tuple[str, ...]
    ties: tuple[_Tie, ...]
    load_shaft: str
    is_loaded: bool
    regime: Regime


def solve(project: Project, joints: Mapping[str, Joint], regime: Regime) -> PowerFlow:
    frames = {name: _frame(project, joint) for name, joint in joints.items()}
    still = {HOUSING, *_detached(project)}
    system = _System(
        tuple(project.shafts),
        tuple(name for name in project.shafts if name not in still),
        tuple((name, tuple(joint.mesh.gears), frames[name]) for name, joint in joints.items()),
        tuple(project.clutches),
        _ties(project, joints, frames, regime.state, {}),
        project.load.shaft,
        project.load != NO_LOAD,
        regime,
    )
    if not _is_determinate(system):
        stiffness = {name: joint.stiffness for name, joint in joints.items()}
        system = system._replace(ties=_ties(project, joints, frames, regime.state, stiffness))
    return _flow(system)


@lru_cache(_MOST_KEPT)
def _is_determinate(system: _System) -> bool:
    """Whether the teeth alone decide, so that trains of any widths and modules flow alike."""
    return _Equations(system).rank == len(system.ties)


@lru_cache(_MOST_KEPT)
def _flow(system: _System) -> PowerFlow:
    train, regime = _Equations(system), system.regime
    train.find_speeds()
    levels = _levelled(np.array(list(train.basis.values())) @ regime.speeds, regime.speeds)
    speeds = dict(zip(train.basis, levels.tolist(), strict=True))
    ideal = train.balance(speeds, np.ones_like(train.teeth)) if train.can_deliver(speeds) else None
    torques, external = np.zeros((len(train.ties), 2, 2)), dict[str, Array]()
    forward = back = None
    if ideal:
        if any(min(tie.efficiency) < 1 for tie in train.ties):
            forward, back = (train.with_losses(speeds, ideal[0], way) for way in (1, -1))
        elif train.delivers(speeds, ideal[1]):
            forward = back = ideal
        either = forward or back
        if either is None:
            raise InputError(
                "the train locks itself at these efficiencies",
                key="meshes",
                remedy="Check each mesh's efficiency.",
            )
        regimes = [forward or either, back or either]
        torques = np.stack([own[0] for own in regimes], axis=-1)
        external = {system.load_shaft: np.ones(2)}
        for name in regimes[0][1]:
            external[name] = external.get(name, 0) + np.array([own[1][name] for own in regimes])
    elif regime.state is None and system.is_loaded:
        raise InputError(
            "the torque finds no way out of the train",
            key="load.output",
            remedy="Name a shaft that takes it, and whose speed is not among `speeds`.",
        )
    by_name = {tie.name: pair for tie, pair in zip(train.ties, torques, strict=True)}
    idle = np.zeros((2, 2))
    flow = PowerFlow(
        speeds,
        {name: frame for name, _, frame in system.meshes},
        {n: dict(zip(gears, by_name.get(n, idle), strict=True)) for n, gears, _ in system.meshes},
        external,
        (forward is None) - (back is None),
        (*train.warnings, *[_PARALLEL] * (ideal is not None and train.has_parallel_paths())),
        train.basis,
        {name: by_name.get(name, idle)[0] for name in system.clutches},
        ideal is None,
    )
    return with_frozen_fields(flow)


def _ties(
    project: Project,
    joints: Mapping[str, Joint],
    frames: Mapping[str, str],
    state: str | None,
    stiffness: Mapping[str, float | None],
) -> tuple[_Tie, ...]:
    shifted = {name for other in project.states.values() for name in other.engaged}
    opened = shifted - set(project.states[state].engaged if state else ())
    ties = [
        _Tie(
            f"meshes.{name}",
            name,
            tuple(gear.shaft for gear in joint.gears),
            tuple(joint.drive.teeth),
            frames[name],
            tuple(joint.efficiency[::-1]),
            stiffness.get(name),
        )
        for name, joint in joints.items()
    ]
    if not (project.clutches or opened):
        return tuple(ties)
    # Of about a gear's size, so that the equations stay well conditioned
    size = max((abs(z) * (tie.stiffness or 1) ** 0.5 for tie in ties for z in tie.teeth), default=1)
    ties += [_Tie(f"clutches.{n}", n, c.shafts, (size, -size)) for n, c in project.clutches.items()]
    return tuple(tie for tie in ties if tie.name not in opened)


def _frame(project: Project, joint: Joint) -> str:
    one, two = (project.shafts[gear.shaft] for gear in joint.gears)
    problem = None
    if one is two:
        problem = f"both gears sit on the shaft '{one.name}'"
    elif one.carrier and two.carrier and (one.carrier, one.count) != (two.carrier, two.count):
        problem = "planets mesh only on one carrier and in equal numbers"
    carrier = project.shafts[one.carrier or two.carrier or HOUSING]
    if carrier.carrier:
        problem = f"the carrier '{carrier.name}' is itself a set of planets"
    if problem:
        raise InputError(
            problem, key=f"meshes.{joint.mesh.name}.gears", remedy="Check the gears' shafts."
        )
    return carrier.name


def _detached(project: Project) -> set[str]:
    """Shafts that are only there for sections and bearings with loads of their own."""
    parts: list[Section | Bearing] = [*project.sections.values(), *project.bearings.values()]
    tied = {
        part.shaft for part in parts if not part.loads and getattr(part, "kind", "") != "support"
    }
    tied |= {gear.shaft for gear in all_gears(project).values()} | {project.load.shaft}
    tied |= {shaft.carrier or "" for shaft in project.shafts.values()} | set(project.load.output)
    tied |= {shaft for clutch in project.clutches.values() for shaft in clutch.shafts}
    alone = {part.shaft for part in parts if part.loads} - tied
    return set(project.shafts) if project.load == NO_LOAD else alone


class _Equations:
    def __init__(self, system: _System) -> None:
        self.system, self.ties, self.regime = system, system.ties, system.regime
        self.turning = system.turning
        self.teeth = np.array([tie.teeth for tie in self.ties], dtype=float).reshape(-1, 2)
        self.warnings: list[str] = []
        self.free: set[str] = set()
        self.further: list[str] = []

    def find_speeds(self) -> None:
        """Each shaft's ``basis``, and the ``outputs`` that are left to take the power."""
        system, regime = self.system, self.regime
        still = np.zeros(len(regime.speeds))
        self.basis = dict.fromkeys(system.shafts, still) | (self._speeds() if self.turning else {})
        outputs = dict(regime.output) or {system.load_shaft: 1.0}
        self.outputs = {n: share for n, share in outputs.items() if share and n not in self.further}
        self.warnings += [
            f"'{name}' has a speed of its own and takes the torque that balances the train, "
            "so its share in load.output is not used"
            for name in self.further
            if name in dict(regime.output)
        ]

    def _matrix(self, coefficients: Array) -> Array:
        """Ties by turning shafts: each side's coefficient, and their reaction on the carrier."""
        column = {name: i for i, name in enumerate([*self.turning, HOUSING])}
        matrix = np.zeros((len(self.ties), len(column)))
        for row, tie, values in zip(matrix, self.ties, coefficients, strict=True):
            for shaft, value in zip(tie.shafts, values, strict=True):
                row[column[shaft]] += value
                row[column[tie.frame]] -= value
        return matrix[:, :-1]

    def _unit(self, shaft: str) -> Array:
        return np.array([name == shaft for name in self.turning], dtype=float)

    @lazy
    def _kinematics(self) -> Array:
        return self._matrix(self.teeth / np.abs(self.teeth).max(axis=1, keepdims=True, initial=0))

    @lazy
    def rank(self) -> int:
        return _rank(self._kinematics)

    def _speeds(self) -> dict[str, Array]:
        state, load = self.regime.state, self.system.load_shaft
        matrix, drivers, known = self._kinematics, list[int](), self.rank
        for i, name in enumerate((load, *self.regime.further)):
            more = np.vstack([matrix, self._unit(name)])
            if _rank(more) > known:
                matrix, drivers, known = more, [*drivers, i], known + 1
                self.further += [name] * (i > 0)
            elif i == 0:
                raise InputError(
                    f"the train is locked: '{load}' cannot turn",
                    key=f"states.{state}.engaged" if state else "meshes",
                    remedy="Look for two paths with different ratios, "
                    + (
                        "or a brake too many."
                        if state
                        else "a gear on the housing, or planets without their carrier."
                    ),
                )
            elif state:
                self.warnings.append(
                    f"in the state '{state}' the train sets the speed of '{name}', "
                    "so the given one is not used"
                )
            else:
                raise InputError(
                    "follows from the other speeds already",
                    key=f"load.speeds.{name}",
                    remedy="Remove it, or free a shaft that the train holds.",
                )
        wanted = np.zeros((len(matrix), len(self.regime.speeds)))
        wanted[len(self.ties) + np.arange(len(drivers)), drivers] = 1
        speeds, _, rank, _ = np.linalg.lstsq(matrix, wanted, rcond=1e-13)
        if rank < len(self.turning):
            free = np.abs(np.linalg.svd(matrix)[2][rank:]).max(axis=0) > 1e-8
            self.free = set(np.array(self.turning)[free].tolist())
            if state is None:
                names = ", ".join(f"'{name}'" for name in self.turning if name in self.free)
                raise InputError(
                    f"the train is free: the speed of {names} does not follow from the "
                    "load's shaft",
                    key="shafts",
                    remedy=f'Add the missing mesh, hold a gear or carrier with "{HOUSING}", or '
                    "give a further speed under [load] speeds.",
                )
        speeds[:, 0] /= self._unit(load) @ speeds[:, 0]
        speeds[np.abs(speeds) < 1e-13 * np.abs(speeds).max()] = 0
        speeds = np.column_stack([_levelled(column, (1.0,)) for column in speeds.T])
        return dict(zip(self.turning, speeds, strict=True))

    def can_deliver(self, speeds: Mapping[str, float]) -> bool:
        """Whether each output's speed is set. Without states, anything else is an error."""
        system, state = self.system, self.regime.state
        if not system.is_loaded:
            return False
        if (self.ties or state) and not {*self.outputs, *self.further} - {system.load_shaft}:
            raise InputError(
                "no other end of the train is named",
                key="load.output",
                remedy="Name the shaft at the other end, or a table of shafts and shares of power.",
            )
        if self.further and len(self.outputs) > 1:
            raise InputError(
                "shares of power cannot be kept beside further speeds",
                key="load.output",
                remedy="Name one output; the shafts under `speeds` take what balances.",
            )
        held = [n for n in self.outputs if not (self.basis[n].any() if self.further else speeds[n])]
        if held and state is None:
            raise InputError(
                f"the train holds '{held[0]}' still",
                key="load.output",
                remedy="Name a shaft that turns.",
            )
        return not (held or self.free & set(self.outputs))

    def has_parallel_paths(self) -> bool:
        """Only meshes of known stiffness can share the power in them."""
        matrix = self._kinematics
        if self.rank == len(self.ties):
            return False
        for i, tie in enumerate(self.ties):
            if tie.stiffness is None and _rank(np.delete(matrix, i, axis=0)) == self.rank:
                raise InputError(
                    "lies in one of several parallel paths, and how they share the power is "
                    "not known",
                    key=tie.key,
                    remedy="Describe one path alone, under its share of the load.",
                )
        return True

    def balance(
        self, speeds: Mapping[str, float], passed: Array
    ) -> tuple[Array, dict[str, float]] | None:
        """The torque on each gear, and on the shafts that take it out; None if none can."""
        # Unknowns are scaled so that the least-squares solution is that of least strain energy.
        scale = np.sqrt([tie.stiffness or 1.0 for tie in self.ties])
        coefficients = self.teeth * passed * np.reshape(scale, (-1, 1))
        coefficients /= np.abs(coefficients).max(initial=1)
        shares = {n: 1 if self.further else -s / speeds[n] for n, s in self.outputs.items()}
        outlets = [shares] * bool(shares) + [{name: 1.0} for name in self.further]
        ends = np.array([sum(self._unit(n) * w for n, w in own.items()) for own in outlets]).T
        inner, inflow = self._matrix(coefficients).T, -self._unit(self.system.load_shaft)
        # Lossy parallel paths could meet any outflow, so those unknowns are eliminated first.
        inverse = (
            ends.T / np.vdot(ends, ends)
            if len(outlets) == 1 and ends.any()
            else np.linalg.pinv(ends)
        )
        rest = np.eye(len(inflow)) - ends @ inverse
        unknowns = np.linalg.lstsq(rest @ inner, rest @ inflow, rcond=1e-13)[0]
        if (passed == 1).all() and np.abs(rest @ (inner @ unknowns - inflow)).max() > 1e-6:
            return None
        taken = inverse @ (inflow - inner @ unknowns)
        torques = coefficients * unknowns[:, None]
        torques[np.abs(torques) < _ZERO * np.abs(torques).max(initial=0)] = 0
        return torques, {
            n: w * t for own, t in zip(outlets, taken, strict=True) for n, w in own.items()
        }

    def with_losses(
        self, speeds: Mapping[str, float], torques: Array, direction: int
    ) -> tuple[Array, dict[str, float]] | None:
        """The balance with each driven gear short of its mesh's loss; None if the train locks."""
        rolling = np.reshape(
            [[speeds[shaft] - speeds[tie.frame] for shaft in tie.shafts] for tie in self.ties],
            (-1, 2),
        )
        efficiency = np.reshape([tie.efficiency for tie in self.ties], (-1, 2))
        for _ in range(20):
            driven = direction * torques * rolling > 0
            found = self.balance(speeds, np.where(driven, efficiency, 1.0))
            if found is None:
                return None
            torques = found[0]
            if np.array_equal(driven, direction * torques * rolling > 0):
                return found if self.delivers(speeds, found[1]) else None
        return None

    def delivers(self, speeds: Mapping[str, float], taken: Mapping[str, float]) -> bool:
        return bool(self.further) or all(torque * speeds[n] < 0 for n, torque in taken.items())


def _levelled(speeds: Array, exact: Sequence[float]) -> Array:
    """Speeds that differ only by rounding, from each other or from ``exact`` ones, made equal.

    A stage that turns as a block must not seem to roll, or its teeth would seem to take turns.
    """
    levels = [*exact, *speeds.tolist()]
    for i, speed in enumerate(levels):
        levels[i] = next((s for s in levels if abs(s - speed) <= 1e-11 * abs(speed)), speed)
    return np.array(levels[len(exact) :], dtype=float)


def _rank(matrix: Array) -> int:
    return (
        sum(s > 1e-11 for s in np.linalg.svd(matrix, compute_uv=False).tolist())
        if matrix.size
        else 0
    )
