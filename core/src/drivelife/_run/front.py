"""``load``, ``Analysis`` and ``rate`` as users call them: one error names all that is wrong."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, Literal
from weakref import WeakValueDictionary

import attrs

from .._base import unfilled
from .._base.errors import InputError
from .._base.lazy import lazy
from .._model.project import Project
from .._plugins.registry import Plugins
from .._rating.results import Result
from .._spectra.jobs import Resources
from . import analysis, left_behind, loading
from .content import PAINTERS, Chart
from .extensions import ChartFormat

# Projects that are as their files say. A changed one may be one of thousands of trials, whose
# faults are not the file's, and are not worth a search.
_AS_WRITTEN: WeakValueDictionary[int, Project] = WeakValueDictionary()
# What ``rate`` has returned, by its analysis. Held there, the two would form a circle, and the
# search for such circles takes a tenth of a design study's time.
_RETURNED: WeakValueDictionary[int, Result] = WeakValueDictionary()


def _as_svg(chart: Chart) -> str:
    drawn = ChartFormat.for_file(Path("chart.svg"), loading.installed()).render([chart])
    text = drawn if isinstance(drawn, str) else drawn.decode()
    return text[text.index("<svg") :].strip()


PAINTERS.append(_as_svg)


def load(
    path: str | Path,
    *,
    standard: str | Path | None = None,
    changes: Mapping[str, Any] | None = None,
    plugins: Plugins | None = None,
    allow_local_plugins: bool = False,
) -> Project:
    """Read a project file, or a file of a format that a plugin opens.

    ``standard`` replaces the file's own, whose materials stay. ``changes`` sets values by dotted
    key, such as ``{"gears.*.face_width": 80}``; entries of lists count from 1. Python files that
    the project names under ``plugins`` run only with ``allow_local_plugins``.
    """
    plugins = plugins or loading.installed()
    try:
        project = loading.load(path, standard, changes, plugins, allow_local_plugins)
    except InputError as error:
        from . import survey

        if (
            error.problem == unfilled.PROBLEM
        ):  # it lists them all, and the rest may follow from them
            raise
        if not changes or _fails_alike(error, path, standard, plugins, allow_local_plugins):
            survey.complete(error, loading.file_of(path), standard, plugins, allow_local_plugins)
        raise
    if not changes:
        _AS_WRITTEN[id(project)] = project
    return project


def _fails_alike(
    error: InputError, path: str | Path, standard: str | Path | None, plugins: Plugins, local: bool
) -> bool:
    """Whether the file has this fault without the changes too."""
    try:
        loading.load(path, standard, None, plugins, local)
    except InputError as own:
        return str(own) == str(error)
    return False


@contextmanager
def _completed(project: Project) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        from . import survey

        if error.file and _AS_WRITTEN.get(id(project)) is project:
            survey.complete_for(error, project)
        else:
            survey.untangle(error)
        raise


class Analysis(analysis.Analysis):
    __doc__ = analysis.Analysis.__doc__

    def __init__(
        self,
        project: Project,
        resources: Resources | None = None,
        *,
        reuse: analysis.Analysis | None = None,
        answers: Literal["all", "safety"] = "all",
    ) -> None:
        self._given = project
        with _completed(project):
            super().__init__(project, resources, reuse=reuse, answers=answers)

    @lazy
    def result(self) -> Result:
        """All checks."""
        if returned := _RETURNED.get(id(self)):
            return returned
        with _completed(self._given):
            result = super().result
        if more := tuple(dict.fromkeys(left_behind.warnings(self.project, result.checks))):
            return attrs.evolve(result, warnings=(*result.warnings, *more))
        return result


def rate(
    project: Project | str | PathLike[str],
    resources: Resources | None = None,
    *,
    answers: Literal["all", "safety"] = "all",
) -> Result:
    """Rate every gear, section and bearing of a project, or of the project file at a path.

    ``answers="safety"`` is faster. It gives the same safeties, verdict, findings and warnings, and
    NaN for each check's life, damage, load factor and utilisation.
    """
    if isinstance(project, str | PathLike):
        project = load(Path(project))
    made = Analysis(project, resources, answers=answers)
    result = _RETURNED[id(made)] = made.result
    del made.result
    return result
