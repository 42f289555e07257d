"""Teeth of cylindrical gears that cannot be cut or cannot run, and those that run poorly."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping

import numpy as np

from .._model.findings import Finding
from .._model.gears import Cutter
from .geometry import GearGeometry, inv, inverse_involute
from .pair_geometry import PairGeometry

# How deep a tip may dig into a fillet, in modules: where that is certain, and where it rests on
# the usual tips and root radius, which the drawing may not have.
_CERTAIN_DEPTH, _ASSUMED_DEPTH = 0.003, 0.02
# µm per mm of module. A steel tooth deflects by about 20 at its endurance limit.
_LARGEST_RELIEF = 40
_LEAST_RZ = 2.5  # times Ra; a sine wave has π


def gear_warnings(gear: GearGeometry, pair: PairGeometry) -> Iterator[str]:
    """What is poor about one gear in one of its meshes, but can be built."""
    name = gear.gear.name
    if gear.z > 0 and gear.generated_roll < 0:
        yield f"'{name}' is undercut; raise its profile shift"
    if 0 < (tip := _tip_thickness(gear)) < 0.2:
        yield f"'{name}' has pointed tips ({tip:.2f} modules thick); shorten them"
    relief = max(gear.gear.tip_relief or 0, gear.gear.root_relief or 0)
    if relief > _LARGEST_RELIEF * gear.m_n:
        yield (
            f"the relief of '{name}', {relief:g} µm, is more than its teeth can deflect, so the "
            "contact ratio is lower than rated; give the lost flank as tip_chamfer"
        )
    if pair.clearance < 0.1 * gear.m_n:
        yield f"the tip clearance of {_both(pair)} is only {pair.clearance:.3g} mm"
    if pair.spread > 0.2 * gear.m_n:
        yield (
            f"the centre distance of {_both(pair)} is {pair.spread:.3g} mm off what their profile "
            "shifts fit, which leaves much backlash; check the shifts"
        )


def tooth_findings(
    gears: Mapping[str, GearGeometry], pairs: Mapping[str, PairGeometry]
) -> Iterator[Finding]:
    for name, gear in gears.items():
        if (tip := _tip_thickness(gear)) <= 0:
            yield Finding(
                name,
                "pointed-tips",
                f"the flanks of '{name}' meet below its tip circle of {abs(gear.d_Fa):.6g} mm, "
                f"where the tooth would be {tip:.2f} modules thick; shorten the tips with "
                "tip_diameter, or lower the profile shift",
            )
        Rz, Ra = gear.gear.flank_roughness, gear.gear.flank_Ra
        if Rz and Ra and Rz < _LEAST_RZ * Ra:
            yield Finding(
                name,
                "roughness",
                f"the flanks of '{name}' have an Ra of {Ra:g} µm and an Rz of only {Rz:g} µm; "
                "flank_roughness is Rz, which is usually six times Ra",
            )
        if gear.z < 0 and (cutter := gear.gear.cutter) and _trims_its_ring(gear, cutter):
            yield Finding(
                name,
                "tip-collision",
                f"the cutter of '{name}' has only {-gear.z - cutter.teeth} teeth fewer than the "
                "ring, and would cut its tips away as they part; give it fewer teeth",
            )
    for name, pair in pairs.items():
        yield from _contact_ratio(name, pair)
        for gear in (pair.pinion, pair.wheel):
            yield from _interference(name, pair, gear)
        pinion, ring = pair.pinion, pair.wheel
        if ring.z < 0 and _tips_collide(ring, pinion.z, pinion.d_Fa, pair.alpha_wt, -pair.a):
            yield Finding(
                name,
                "tip-collision",
                f"the tips of {_both(pair)} collide as they leave the mesh, with only "
                f"{-pair.wheel.z - pair.pinion.z} more teeth in the ring; shorten the tips, or "
                "raise the working pressure angle by profile shifts",
            )


def _both(pair: PairGeometry) -> str:
    return f"'{pair.pinion.gear.name}' and '{pair.wheel.gear.name}'"


def _tip_thickness(gear: GearGeometry) -> float:
    """In the normal section, in modules."""
    helix = math.atan(math.tan(gear.beta) * gear.d_Fa / gear.d)
    return gear.thickness(gear.d_Fa) * math.cos(helix) / gear.m_n


def _contact_ratio(mesh: str, pair: PairGeometry) -> Iterator[Finding]:
    """Helical teeth stay in contact as long as both ratios add up to 1."""
    if pair.eps_alpha >= 1:
        return
    broken = pair.eps_gamma < 1
    problem = f"the transverse contact ratio of {_both(pair)} is {pair.eps_alpha:.3f}, below 1"
    if pair.eps_beta:
        problem += f", and the total one {pair.eps_gamma:.3f}"
    effect = (
        "each pair of teeth parts before the next one meets"
        if broken
        else "only the helix keeps them in contact, for which the methods are not made"
    )
    remedy = "lengthen the tips, avoid undercut, or reduce the centre distance"
    yield Finding(mesh, "contact-ratio", f"{problem}: {effect}; {remedy}", broken)


def _interference(mesh: str, pair: PairGeometry, gear: GearGeometry) -> Iterator[Finding]:
    start, mate = pair.start_roll(gear), pair.mate(gear)
    if start >= gear.form_roll - 1e-3 * gear.m_n:
        return
    name, other = gear.gear.name, mate.gear.name
    problem = (
        f"the tip of '{other}' meets '{name}' below the start of its involute at "
        f"{abs(gear.d_Ff):.6g} mm"
    )
    depth = _depth_in_fillet(pair, gear) if start < gear.generated_roll else 0.0
    stated = mate.gear.tip_diameter or gear.gear.rack.root_radius is not None or gear.gear.cutter
    # No root radius helps a tip that arrives before the base circle's tangent.
    certain = stated or start * gear.sign < 0
    if depth > 1e-4 * gear.m_n:
        problem += f", and digs about {depth:.2g} mm into its fillet"
    elif gear.form_roll > gear.generated_roll:
        problem += ", where the flank is cut away and carries nothing"
    yield Finding(
        mesh,
        "interference",
        f"{problem}; shorten the tips of '{other}' with tip_diameter, or give '{name}' more "
        "profile shift or a smaller root radius",
        depth > (_CERTAIN_DEPTH if certain else _ASSUMED_DEPTH) * gear.m_n,
    )


def _depth_in_fillet(pair: PairGeometry, gear: GearGeometry) -> float:
    """How far the corner of the mate's tip passes inside the fillet, in mm.

    Points are x + iy about the gear's axis, with the line of action at x = r_b and the roll
    length along -y. Turning them by the roll angle fixes them to the gear.
    """
    mate, r_b, start = pair.mate(gear), gear.d_b / 2, pair.start_roll(gear)
    rho = gear.m_n * max(gear.rho_a0, 0.01)
    if gear.z < 0:  # a ring's fillet is taken as an arc that leaves the flank at its form circle
        return (pair.d_Nf(gear) - gear.d_Ff) ** 2 / (8 * rho)
    back = np.linspace(0, 8 * gear.m_n / math.sin(gear.alpha_t) / r_b, 2000)

    def about(centre: complex, point: complex, base_radius: float) -> np.ndarray:
        return np.asarray(centre + (point - centre) * np.exp(1j * back * r_b / base_radius))

    axis = complex(r_b + mate.d_b / 2, -pair.a * math.sin(pair.alpha_wt))
    # The tip is deepest on the line of centres, so it is followed from its contact to there.
    tip = about(axis, complex(r_b, -start), mate.d_b / 2) * np.exp(1j * (start / r_b + back))
    rounding = complex(r_b, -gear.generated_roll - rho)
    angle, cutter = gear.alpha_t, gear.gear.cutter
    if cutter:
        r_b0 = r_b * cutter.teeth / gear.z
        reach = r_b0 / math.cos(angle) + gear.m_n * (gear.h_fP + cutter.profile_shift) - rho
        line = gear.generated_roll + rho + math.sqrt(max(reach**2 - r_b0**2, 0))
        angle = math.atan2(line, r_b + r_b0)
        centres = about(complex(r_b + r_b0, -line), rounding, r_b0)
    else:
        centres = rounding - 1j * cmath.rect(gear.d / 2, -angle) * back
    # The tool's rounding cuts where its normal runs through the pitch point.
    normals = centres - cmath.rect(r_b / math.cos(angle), -angle)
    fillet = centres + rho * normals / np.abs(normals)
    fillet *= np.exp(1j * (gear.generated_roll / r_b + back))
    fillet = fillet[np.argmin(np.abs(fillet)) :: -1]
    if len(fillet) < 2:  # the rounding's centre runs on the pitch line, and cuts its own arc
        return (pair.d_Nf(gear) - gear.d_Ff) ** 2 / (8 * rho)
    tip = tip[: np.argmin(np.abs(tip)) + 1]
    tip = tip[np.abs(tip) <= abs(fillet[-1])]
    inside = np.angle(tip) > np.interp(np.abs(tip), np.abs(fillet), np.angle(fillet))
    return float(np.abs(tip[inside, None] - fillet).min(axis=1).max(initial=0))


def _tips_collide(ring: GearGeometry, teeth: int, d_Fa: float, alpha_wt: float, a: float) -> bool:
    """Whether a pinion's tip reaches the crossing of the tip circles after the ring's."""
    r1, r2, u = d_Fa / 2, -ring.d_Fa / 2, -ring.z / teeth
    cosines = ((r2**2 - r1**2 - a**2) / (2 * a * r1), (r2**2 - r1**2 + a**2) / (2 * a * r2))
    if max(map(abs, cosines)) > 1:
        return True
    angles = math.acos(min(-ring.d_b / u / d_Fa, 1)), math.acos(ring.d_b / ring.d_Fa), alpha_wt
    tip1, tip2, working = (math.tan(angle) - angle for angle in angles)
    turned = (math.acos(cosines[0]) + tip1 - working) / u
    return turned + working - tip2 < math.acos(cosines[1])


def _trims_its_ring(ring: GearGeometry, cutter: Cutter) -> bool:
    """The cutter meshes with it as a pinion does, up to where its tips are rounded."""
    d_0, teeth = ring.d * cutter.teeth / ring.z, cutter.teeth + ring.z
    shifts = cutter.profile_shift + ring.x_E
    alpha_w = float(
        inverse_involute(inv(ring.alpha_t) + 2 * math.tan(ring.alpha_n) * shifts / teeth)
    )
    addendum = ring.h_fP + cutter.profile_shift - ring.rho_a0 * (1 - math.sin(ring.alpha_n))
    a = -(ring.d + d_0) / 2 * math.cos(ring.alpha_t) / math.cos(alpha_w)
    return _tips_collide(ring, cutter.teeth, d_0 + 2 * ring.m_n * addendum, alpha_w, a)
