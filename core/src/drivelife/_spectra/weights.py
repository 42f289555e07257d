"""How long each part of a load lasts: by hours, shares, a distance or a distribution of wind."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from .._base.errors import InputError
from .._model.channels import Channel
from .._model.loads import Wind
from .._model.project import Project
from .._model.series import Series
from .samples import Samples

# Of the life: loads that fall short by less fill it.
IDLE = 1e-3


def divide_life(
    life: float | None, fixed: float, shares: float | None, *, filler: bool = False
) -> tuple[float, float, float, list[str]]:
    """Share out the life after ``fixed`` hours.

    Returns the life, the hours per unit of share, the hours left for a ``filler`` that takes
    the rest, and warnings.
    """
    if shares is None and not filler:
        if life is None and fixed > 0:
            return fixed, 0, 0, []
        if life is not None and fixed > life * 1.001:
            return (
                fixed,
                0,
                0,
                [
                    f"the loads last {fixed:.6g} h, longer than the life of {life:.6g} h; "
                    "all of them are rated"
                ],
            )
        if life is not None:
            idle = (
                f"the loads last {fixed:.6g} h of the life of {life:.6g} h; "
                "the rest is taken as standstill. To fill the life, use `share`"
            )
            return life, 0, 0, [idle] if life - fixed > IDLE * life else []
    if life is None:
        raise InputError(
            "is missing", key="life", remedy='Give the required life, such as life = "20 years".'
        )
    if fixed >= life:
        raise InputError(
            f"the loads with a fixed duration last {fixed:.6g} h and leave no time for the others",
            key="life",
            remedy="Lengthen the life, or shorten them.",
        )
    rest, total = life - fixed, shares or 0.0
    if filler and total < 1:
        return life, rest, rest * (1 - total), []
    if filler or abs(total - 1) > 0.0101:
        raise InputError(
            f"the shares add up to {total:.4g}"
            + (", which leaves nothing for the records without one" if filler else ""),
            key="load",
            remedy="Make them add up to 1. For standstill, add a bin of no speed or give hours.",
        )
    rounded = (
        [f"the shares add up to {total:.4g} and are scaled to 1"] if abs(total - 1) > 1e-4 else []
    )
    return life, rest / total, 0, rounded


def life_in_hours(project: Project, fixed: tuple[float, float], rate: float) -> float | None:
    """The required life. One in km or revolutions takes as long as the load needs for them.

    ``fixed`` are the hours and the turns of the loads that have a duration. The others make
    ``rate`` turns an hour: of the wheel for a distance, and else of the load's shaft.
    """
    turns, wheel = project.revolutions, project.load.wheel
    if project.distance and wheel:
        turns = project.distance * 1e6 / (math.tau * wheel.radius)
    if turns is None:
        return project.life
    if fixed[1] >= turns or rate <= 0:
        raise InputError(
            f"is {turns:.4g} revolutions, of which the loads with a fixed duration make "
            f"{fixed[1]:.4g}" + (", and no other load turns" if rate <= 0 else ""),
            key="life",
            remedy="Give loads that turn a `share` of the rest, or give the life in hours.",
        )
    return fixed[0] + (turns - fixed[1]) / rate


class MeanWind:
    """The ``mean`` of a record's wind speed, once it is read, if that is its last channel."""

    def __init__(self, series: Series) -> None:
        self._measured, self._way, self._seconds = isinstance(series.wind_speed, Channel), 0.0, 0.0

    def watching(self, reading: Iterable[Samples]) -> Iterator[Samples]:
        for samples in reading:
            if self._measured and samples.channels is not None:
                self._way += float(np.sum(samples.channels[-1] * samples.seconds))
                self._seconds += float(samples.seconds.sum())
            yield samples

    @property
    def mean(self) -> float | None:
        return abs(self._way) / self._seconds if self._seconds else None


def wind_shares(wind: Wind, speeds: Sequence[float]) -> tuple[list[float], str]:
    """The probability of each of the rising ``speeds``, and a note on what they leave out.

    Classes meet halfway. The outer ones end at cut-in and cut-out, or are as wide as the next.
    """
    inner = (np.array(speeds[1:]) + speeds[:-1]) / 2
    if not len(inner) and None in (wind.cut_in, wind.cut_out):
        raise InputError(
            f"all records have one wind speed, {speeds[0]:g} m/s",
            key="load.wind",
            remedy="Add records of other speeds, or give cut_in and cut_out.",
        )
    low = max(2 * speeds[0] - inner[0], 0) if wind.cut_in is None else wind.cut_in
    high = 2 * speeds[-1] - inner[-1] if wind.cut_out is None else wind.cut_out
    if not low <= speeds[0] <= speeds[-1] <= high:
        raise InputError(
            f"the records run from {speeds[0]:g} to {speeds[-1]:g} m/s, beyond cut_in or cut_out",
            key="load.wind",
            remedy="Leave those two out, or give such records a `share`.",
        )
    scale = wind.scale or (wind.mean or 0) / math.gamma(1 + 1 / wind.shape)
    above = np.exp(-((np.array([low, *inner, high]) / scale) ** wind.shape))
    note = (
        f"the records stand for winds from {low:.3g} to {high:.3g} m/s; the "
        f"{100 * (1 - above[0]):.2g} % of the time below and the {100 * above[-1]:.2g} % above "
        "are taken as standstill. "
        "Give wind's cut_in and cut_out to say where the turbine runs"
    )
    return (-np.diff(above)).tolist(), note * (None in (wind.cut_in, wind.cut_out))
