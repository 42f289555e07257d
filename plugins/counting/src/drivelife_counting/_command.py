"""``drivelife spectrum``."""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal

import attrs

from drivelife import Analysis, Counting, InputError, Load, Plugins, Project, Series, files
from drivelife.plugin import (
    Block,
    ChartFormat,
    Command,
    NotRatedError,
    Output,
    ProjectFormat,
    Table,
    located,
)
from drivelife.spectra import Spectra
from drivelife.units import display

from . import _factors, _files, _tooth_load, _views
from ._classes import check_classes

_Channel = Annotated[str | None, "A record's channel, where it is not obvious."]
_Unit = Annotated[str | None, "A record's unit, where it has none."]
# Warnings that the project which reads the files gives anew, if they still hold there
_OF_THE_PROJECT = ("the loads last ", "load.")
_UNORDERED = "the order of the records is unknown"
_WITHOUT = {
    "B": 'needs records, counted with [counting] variant = "general"',
    "C": 'needs a project with gears and records, and [counting] variant = "general"',
}


class Spectrum(Command):
    name = "spectrum"
    description = "write and show the load spectra of a record or a project"

    def run(
        self,
        source: Annotated[Path, "A record, a quoted glob of records, or a project."],
        open_project: Callable[..., Analysis],
        plugins: Plugins,
        *,
        out: Annotated[Path, "The folder for the CSV files."] = Path("spectra"),
        type_: Annotated[str | None, "Some of A, B and C; by default, all there are."] = None,
        classes: Annotated[int, "Classes of the matrices shown."] = 8,
        residue: Annotated[str | None, "The open cycles: repeat or half."] = None,
        time: _Channel = None,
        torque: _Channel = None,
        speed: _Channel = None,
        time_unit: _Unit = None,
        torque_unit: _Unit = None,
        speed_unit: _Unit = None,
        sample_rate: Annotated[float | None, "In Hz, for a record without time."] = None,
        skip_gaps: Annotated[bool, "Leave out a record's gaps and empty cells."] = False,
        factors: Annotated[bool, "Also list types A and B as percentages and factors."] = False,
        nominal_torque: Annotated[str | None, "The torque whose factor is 1."] = None,
        nominal_speed: Annotated[str | None, "The speed whose factor is 1."] = None,
        plot: Annotated[
            Path | None, "Draw the spectrum and one tooth's load to a .svg, .png or .pdf file."
        ] = None,
        units: Annotated[
            Literal["si", "us"], "Units of tables and charts. Files and JSON are SI."
        ] = "si",
        force: Annotated[bool, "Replace files that drivelife did not write."] = False,
    ) -> Output:
        """Write load spectra of types A, B and C as CSV, and show their matrices."""
        check_classes(classes)
        form = plot and ChartFormat.for_file(plot, plugins)
        files.check_outputs([plot] if plot else [], force=force)
        nominal = (
            _factors.given(nominal_torque, "N·m", "--nominal-torque"),
            _factors.given(nominal_speed, "rpm", "--nominal-speed"),
        )
        keys = {
            "time": time,
            "torque": torque,
            "speed": speed,
            "time_unit": time_unit,
            "torque_unit": torque_unit,
            "speed_unit": speed_unit,
            "sample_rate": sample_rate,
            "skip_gaps": skip_gaps or None,
        }
        given = {key: value for key, value in keys.items() if value is not None}
        is_project = _is_project(source, plugins)
        paths = {kind: out / f"type-{kind.lower()}.csv" for kind in "ABC"}
        analysis = _project(open_project, source, given, residue) if is_project else None
        if analysis and analysis.project.load.shaft == "housing":
            raise InputError(
                "has no [load], so there is no spectrum to write",
                file=source,
                remedy="Name a record, or a project with a [load].",
            )
        # Which types there are is known only after the counting, and a refusal should come before.
        likely = "AB" if analysis is None else "ABC" if analysis.project.load.series else "A"
        files.check_outputs(
            (paths[k] for k in paths if k in (type_ or likely).upper()), force=force
        )
        analysis = analysis or _record(open_project, source, given, residue)
        export = _Export(analysis, classes, is_project, units)
        paths = {kind: paths[kind] for kind in _kinds(analysis, type_)}
        contents: dict[Path, str | bytes] = {path: export.add(kind) for kind, path in paths.items()}
        base = _factors.Nominal.of(analysis.project.load, analysis.spectra.duty, *nominal)
        if factors or any(nominal):
            export.add_factors(paths, base)
        if plot and form:
            charts = [
                _factors.chart(export.duty, base),
                *_tooth_load.charts(analysis, teeth="C" in paths),
            ]
            contents[plot] = form.render(charts, units=units)
        files.write_outputs(contents, inputs=analysis.inputs, force=force)
        return export.output(paths, plot)


def _project(
    open_project: Callable[..., Analysis], path: Path, keys: Mapping[str, Any], residue: str | None
) -> Analysis:
    for key in keys:
        raise InputError(
            "is for a record, not a project",
            key=f"--{key.replace('_', '-')}",
            remedy=f"Write `{key}` in the project's [[load.series]].",
        )
    return open_project(path, changes={"counting.residue": residue} if residue else None)


def _is_project(source: Path, plugins: Plugins) -> bool:
    for kind in plugins.all(ProjectFormat) if source.is_file() else ():
        with suppress(Exception):  # one plugin's fault must not stop the counting of a record
            if kind.match(source):
                return True
    return source.is_dir() or source.suffix.lower() == ".toml"


def _record(
    open_project: Callable[..., Analysis], path: Path, keys: Mapping[str, Any], residue: str | None
) -> Analysis:
    """One pass through the record, on a lone shaft."""
    empty = open_project(Path(__file__).with_name("record.toml"))
    with located(file=path):
        project = attrs.evolve(
            empty.project,
            load=Load(shaft="shaft", series=(Series(file=str(path), repeats=1, **keys),)),
            counting=Counting(residue=residue) if residue else Counting(),
            file=None,
        )
    analysis = Analysis(project, empty.resources)
    try:
        _ = analysis.spectra
    except InputError as error:
        if "[[load.series]]" in error.remedy:
            error.remedy += " Without a project, use the option of that name: see --help."
        raise
    return analysis


def _left_out(project: Project) -> str:
    """What the load has beyond the torque and speed of its shaft."""
    load = project.load
    forces = [force for shaft in project.shafts.values() for force in shaft.forces]
    warm = [bearing.temperature_channel for bearing in project.bearings.values()]
    has = {
        "the states": len(project.states) > 1 and not _in_one_state(load),
        "the further speeds": load.speeds or any(step.speeds for step in load.bins),
        "the output shares of the bins": any(step.output for step in load.bins),
        "the channels": any(step.channels for step in load.bins)
        or any([project.lubricant.temperature_channel, *warm])
        or any(not isinstance(x, float) for f in forces for x in (f.radial, f.axial, f.moment)),
    }
    return " or ".join(what for what, present in has.items() if present)


def _lacking(load: Load) -> Iterator[str]:
    """What the files cannot hold of a load. It travels with them as a warning."""
    counts = {"load_changes": load.load_changes, "reversals": load.reversals}
    if stated := " and ".join(f"{key} = {count:g}" for key, count in counts.items() if count):
        yield f"the spectra may rate too well without [load] {stated}; keep that beside them"
    if (factor := load.application_factor or 1) != 1:
        yield (
            f"the torques hold the application factor of {factor:g}, but not the swing that it "
            "stands for; rate the shafts' fatigue under the nominal load"
        )


def _in_one_state(load: Load) -> bool:
    states = [step.state for step in load.bins] + [series.state for series in load.series]
    return isinstance(load.state, str) and not load.spectrum and not any(states)


def _kinds(analysis: Analysis, asked: str | None) -> list[str]:
    wanted = set((asked or "").upper()) - set(", ")
    if wanted - set("ABC"):
        raise InputError(f"is '{asked}'", key="--type", remedy="Give A, B or C, or such as AB.")
    spectra = analysis.spectra
    present = {"A": True, "B": spectra.torque_cycles is not None, "C": bool(spectra.tooth_cycles)}
    for kind in sorted(wanted):
        if kind == "C" and not present[kind] and (left := _left_out(analysis.project)):
            raise InputError(
                f"type C cannot hold {left}",
                key="--type",
                remedy="Leave this type out. The report has the spectrum of each gear.",
            )
        if not present[kind]:
            raise InputError(
                f"type {kind} {_WITHOUT[kind]}", key="--type", remedy="Leave this type out."
            )
    return sorted(wanted) or [kind for kind in present if present[kind]]


class _Export:
    """Gathers what is shown of each type, and gives the content of its file."""

    def __init__(self, analysis: Analysis, classes: int, is_project: bool, units: str) -> None:
        self._scale, self._unit = display(1.0, "N·m", units)
        self._analysis, self._classes, self._is_project = analysis, classes, is_project
        self._blocks: list[Block] = []
        self._warnings = list(analysis.load_warnings)
        self._partial = []
        if left := _left_out(analysis.project):
            self._partial = [
                f"these spectra are those of the shaft '{analysis.project.load.shaft}' alone, "
                f"without {left}; they cannot replace the load that they were made from"
            ]
        self._warnings += self._partial
        self._spectra = spectra = analysis.spectra
        if not is_project:  # its one pass is no fixed event, but will fill a life
            swings = spectra.torque_cycles and attrs.evolve(spectra.torque_cycles, fixed=None)
            self._spectra = Spectra(attrs.evolve(spectra.duty, fixed=None), swings)
        self.duty = self._spectra.duty.scaled(load=analysis.project.load.application_factor or 1)
        self._life = _files.Life.of(self._spectra.duty, analysis.life)
        self._data: dict[str, Any] = {
            "hours": analysis.life,
            "residue": analysis.project.counting.residue,
        }

    def add(self, kind: str) -> str:
        return {"A": self._type_a, "B": self._type_b, "C": self._type_c}[kind]()

    def add_factors(self, kinds: Container[str], nominal: _factors.Nominal) -> None:
        found, cycles = {}, self._spectra.torque_cycles
        if "A" in kinds:
            found["A"] = _factors.of_duty(self.duty, nominal, self._classes)
        if "B" in kinds and cycles and len(cycles.count):
            found["B"] = _factors.of_torque(cycles, self.duty, nominal, self._classes)
        basis = f"{nominal.torque * self._scale:.6g} {self._unit} and {nominal.speed:.6g} rpm"
        self._blocks += [_factors.table(kind, rows, basis) for kind, rows in found.items()]
        self._data["factors"] = {"nominal": attrs.asdict(nominal), **found}

    def output(self, paths: Mapping[str, Path], plot: Path | None) -> Output:
        analysis = self._analysis
        span = f"the life of {analysis.life:.6g} h"
        if not self._is_project:
            span = f"one pass of {3600 * analysis.life:.6g} s"
        if paths.keys() - {"A"} and analysis.project.load.series:
            repeat = analysis.project.counting.residue == "repeat"
            span += "; the residue " + ("is closed by repetition" if repeat else "is half cycles")
        names = {kind: path.as_posix() for kind, path in paths.items()}
        written = f"Wrote {', '.join(names.values())}."
        if "A" in names and not self._partial:
            folder, whole = analysis.project.folder.resolve(), [p.resolve() for p in paths.values()]
            pasted = [
                (p.relative_to(folder) if p.is_relative_to(folder) else p).as_posix() for p in whole
            ]
            load = analysis.project.load
            wind = "wind, " if load.wind else ""
            flips = load.power_direction == "out" and load.peak_torque and load.coast_peak_torque
            peak = "reverse the sign of peak_torque, " if flips else ""
            written += (
                f" To rate by them, remove the old load, {wind}torque_sign and power_direction "
                f"from [load], {peak}and add\nspectrum = {json.dumps(pasted, ensure_ascii=False)}"
            )
        blocks = [f"Spectra of {span}.", *self._blocks, *[f"Plot: {plot}"] * bool(plot), written]
        return Output(blocks, {**self._data, "files": names}, self._warnings)

    def _type_a(self) -> str:
        duty = self.duty
        kept = [w for w in self._analysis.load_warnings if not w.startswith(_OF_THE_PROJECT)]
        kept += self._partial
        load = self._analysis.project.load
        records, stated = self._analysis.records, (load.load_changes, load.reversals)
        if (records and load.reversals) or (len(records) > 1 and stated != (None, None)):
            kept.append(
                "the spectra hold [load] load_changes or reversals for a life of "
                f"{self._analysis.life:.6g} h; for another life, write the spectra again"
            )
        elif len(records) > 1:
            kept = [w + ", and write the spectra again" * w.startswith(_UNORDERED) for w in kept]
        lacking = list(_lacking(load))
        kept, self._warnings = kept + lacking, self._warnings + lacking
        unit, per_hour = ("hours", 1) if self._is_project else ("seconds", 3600)
        matrix = _views.of_duty(duty, self._classes, per_hour)
        title = f"Type A: {unit} at each torque and speed"
        self._blocks.append(matrix.scaled(self._scale, 1).table(title, f"{self._unit} \\ rpm"))
        self._data["A"] = {"unit": unit, **attrs.asdict(matrix)}
        return _files.type_a(duty, kept)

    def _type_b(self) -> str:
        cycles = self._spectra.torque_cycles
        assert cycles is not None
        matrix = _views.of_torque(cycles, self._classes)
        title = f"Type B: {cycles.count.sum():.6g} rainflow cycles of the torque, in {self._unit}"
        shown = matrix.scaled(self._scale, self._scale)
        self._blocks.append(
            shown.table(title, "high \\ low") if len(cycles.count) else "Type B: no cycles."
        )
        self._data["B"] = {"cycles": cycles.count.sum(), **attrs.asdict(matrix)}
        return _files.type_b(cycles, self._life)

    def _type_c(self) -> str:
        analysis, factors = self._analysis, {}
        rows: list[list[str | float]] = []
        self._data["C"] = {}
        for gear in analysis.spectra.tooth_cycles:
            matrix, found = (
                _views.of_teeth(analysis, gear, self._classes),
                _views.shares(analysis, gear),
            )
            title = (
                f"Type C, {gear}: cycles of one tooth, by the torque of one mate in {self._unit}"
            )
            self._blocks.append(matrix.scaled(self._scale, self._scale).table(title, "high \\ low"))
            self._data["C"][gear] = {**found, **attrs.asdict(matrix)}
            percent = [100 * value if "share" in key else value for key, value in found.items()]
            rows.append([gear, *percent])
            try:
                factors[gear] = _views.mean_stress_factors(analysis, gear)
            except (InputError, NotRatedError) as reason:
                self._warnings.append(f"Y_M of '{gear}' is left empty: {reason}")
        columns = ("gear", "meshings", "reversals", "reversals, %", "cycles", "alternating, %")
        self._blocks.append(Table("Type C: the mean tooth of each gear", columns, rows))
        return _files.type_c(analysis.spectra.tooth_cycles, factors, self._life)
