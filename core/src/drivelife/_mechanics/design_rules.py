"""What keeps a machine from being built, whichever methods rate it."""

from __future__ import annotations

from .._model.findings import Finding
from .assembly_rules import assembly_findings
from .clash_rules import clash_findings
from .material_rules import material_findings
from .planet_rules import mass_findings, sharing_findings, spacing_findings
from .seat_rules import seat_findings
from .tooth_rules import tooth_findings
from .train import Train


def design_findings(train: Train) -> list[Finding]:
    """Those that block first, in an order that does not depend on the file's."""
    project, gears, pairs, layout = train.project, train.gears, train.pairs, train.solved.layout
    found = {
        *layout.findings,
        *train.solved.space.findings,
        *tooth_findings(gears, pairs),
        *spacing_findings(project, gears, layout),
        *seat_findings(project, gears, pairs),
        *assembly_findings(project, gears),
        *mass_findings(project, gears),
        *sharing_findings(project),
        *material_findings(project),
        *clash_findings(project, gears, layout),
    }
    return sorted(found, key=lambda f: (not f.blocks, f.element, f.code, f.message))
