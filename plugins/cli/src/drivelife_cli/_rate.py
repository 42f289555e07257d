"""The commands ``rate`` and ``explain``."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

import attrs

from drivelife import Analysis, InputError, Plugins, Result, files
from drivelife.plugin import Command, Output, ReportFormat
from drivelife.units import display

from . import _overview
from ._terminal import number

Units = Annotated[Literal["si", "us"], "Units of tables and reports. JSON is always SI."]
Force = Annotated[bool, "Replace files that drivelife did not write."]
All = Annotated[bool, "Show every check, not only the one that governs each element."]
Full = Annotated[bool, "Write the report's full form, with every value and chart."]


class _LateData(Mapping[str, Any]):
    """A result's JSON, with its thousands of values. It is made only for ``--json``."""

    def __init__(self, result: Result) -> None:
        self._made = cache(result.to_dict)

    def __getitem__(self, key: str) -> Any:
        return self._made()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._made())

    def __len__(self) -> int:
        return len(self._made())


def _format_for(path: Path, plugins: Plugins) -> ReportFormat:
    formats = plugins.all(ReportFormat)
    found = [f for f in formats if path.suffix.lower() in f.suffixes]
    found = [f for f in found if not plugins.owner(f).bundled] or found  # the user's own go first
    if len(found) == 1:
        return found[0]
    suffixes = ", ".join(suffix for f in formats for suffix in f.suffixes)
    if found:
        owners = " and ".join(plugins.owner(f).distribution for f in found)
        raise InputError(f"{owners} both write this format", file=path, remedy="Uninstall one.")
    raise InputError(
        "no installed plugin writes this format",
        file=path,
        remedy=f"Use one of: {suffixes}." if formats else "Install the plugin drivelife-report.",
    )


def rate(
    analysis: Analysis,
    reports: Sequence[Path],
    units: str,
    *,
    force: bool,
    strict: bool = False,
    full: bool = False,
    every_check: bool = False,
    hints: Sequence[str] = (),
) -> Output:
    if full and not reports:
        raise InputError("is a form of the report", key="--full", remedy="Add --report FILE.")
    plugins = analysis.project.plugins
    formats = {path: _format_for(path, plugins) for path in reports}
    files.check_outputs(reports, inputs=analysis.project.hashes, force=force)
    result = attrs.evolve(analysis.result, strict=strict)
    contents = {}
    for path, writer in formats.items():
        with plugins.blaming(writer):
            render = writer.render_full if full else writer.render
            contents[path] = render(result, units=units)
    files.write_outputs(contents, inputs=analysis.inputs, force=force)
    notes = "\n".join([*(f"Report: {path}" for path in contents), *hints])
    blocks = [
        *_overview.overview(result, every_check=every_check),
        *filter(None, [notes]),
        *_overview.ending(result),
    ]
    return Output(blocks, _LateData(result), list(_overview.warnings(result)), result.passed)


class Rate(Command):
    name = "rate"

    def run(
        self,
        analysis: Analysis,
        *,
        all_: All = False,
        report: Annotated[
            list[Path] | None, "Write a report: .html, .md or .csv. May be repeated."
        ] = None,
        full: Full = False,
        force: Force = False,
        strict: Annotated[bool, "Also fail if anything is not rated."] = False,
        units: Units = "si",
    ) -> Output:
        """Rate a project: safety, life and load factor of every element."""
        output = rate(
            analysis, report or (), units, force=force, strict=strict, full=full, every_check=all_
        )
        if units == "si" or analysis.project.load.shaft == "housing":  # which stands for no load
            return output
        duty, load = analysis.spectra.duty, analysis.project.load
        torque, unit = display(float(abs(duty.torque).max()), "N·m", units)
        note = f"Largest torque at '{load.shaft}': {number(torque, 5)} {unit}."
        return attrs.evolve(output, blocks=[output.blocks[0], note, *output.blocks[1:]])
