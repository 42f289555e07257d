"""Two involute gears in mesh, with the symbols and signs of ISO 21771."""

from __future__ import annotations

import math
from math import cos, pi, sin, tan

import attrs

from .._base.errors import InputError
from .._base.lazy import lazy
from .geometry import GearGeometry, inv, inverse_involute

# Drawings round their shifts and centre distances; this much overlap, in modules, is rounding.
_ROUNDING = 0.02


@attrs.frozen(eq=False, slots=False)
class PairGeometry:
    """Two gears in mesh. The pinion, gear 1, is the external gear with fewer teeth."""

    pinion: GearGeometry
    wheel: GearGeometry
    a: float

    @classmethod
    def of(
        cls, first: GearGeometry, second: GearGeometry, centre_distance: float | None = None
    ) -> PairGeometry:
        """The geometry of a mesh. Raises InputError if the gears cannot run together."""
        pinion, wheel = sorted((first, second), key=lambda g: (g.z < 0, abs(g.z)))
        _check_match(pinion, wheel)
        if (b := _common_face(pinion, wheel)[0]) <= 0:
            raise InputError(
                f"the faces of '{pinion.gear.name}' and '{wheel.gear.name}' do not overlap",
                key="gears",
                remedy="Check their face_offset, or their gaps.",
            )
        nominal = _tight_centre_distance(pinion, wheel, pinion.x + wheel.x)
        pair = cls(pinion, wheel, wheel.sign * centre_distance if centre_distance else nominal)
        tight = nominal
        if pinion.x_E + wheel.x_E != pinion.x + wheel.x:
            tight = _tight_centre_distance(pinion, wheel, pinion.x_E + wheel.x_E)
        vars(pair).update(b=b, spread=pair.a - nominal)  # which would search for them again
        problem = remedy = ""
        if pair.a < min(nominal, tight) - _ROUNDING * pinion.m_n:
            problem = "the teeth would jam"
        elif (
            2 * abs(pair.a) <= abs(pinion.d_b + wheel.d_b)
            or pair.start_roll(pinion) >= pinion.tip_roll
        ):
            problem = "the teeth do not engage"
        elif pair.clearance < 0:
            problem = f"a tip would cut {-pair.clearance:.3g} mm into its mate's root"
            remedy = "Shorten the tips with tip_diameter."
        if problem:
            fitting = f"The profile shifts fit {abs(nominal):.6g} mm: change it, or the shifts."
            remedy = remedy or fitting
            raise InputError(
                f"at {abs(pair.a):.6g} mm, {problem}", key="centre_distance", remedy=remedy
            )
        return pair

    @property
    def u(self) -> float:
        return self.wheel.z / self.pinion.z

    @lazy
    def b(self) -> float:
        """The common face width."""
        return _common_face(self.pinion, self.wheel)[0]

    def face_centre(self, gear: GearGeometry) -> float:
        """How far along the axis the middle of the common face lies from that of this gear."""
        return _common_face(gear, self.mate(gear))[1]

    @lazy
    def alpha_wt(self) -> float:
        return math.acos((self.pinion.d_b + self.wheel.d_b) / (2 * self.a))

    @property
    def p_bt(self) -> float:
        """Transverse base pitch."""
        return pi * self.pinion.d_b / self.pinion.z

    @lazy
    def g_alpha(self) -> float:
        """Length of the path of contact, less what undercut takes away."""
        start, end = self.active_rolls(self.pinion)
        return max(end - start, 0.0)

    @lazy
    def eps_alpha(self) -> float:
        return self.g_alpha / self.p_bt

    @lazy
    def eps_beta(self) -> float:
        """Overlap ratio; of one helix in a double helical pair."""
        width = self.b / 2 if self.pinion.gear.double_helical else self.b
        return width * sin(self.pinion.beta) / (pi * self.pinion.m_n)

    @lazy
    def eps_gamma(self) -> float:
        return self.eps_alpha + self.eps_beta

    @lazy
    def clearance(self) -> float:
        """The smaller of the two tip clearances."""
        reach = max(self.pinion.d_a + self.wheel.d_f, self.wheel.d_a + self.pinion.d_f)
        return self.a - reach / 2

    @lazy
    def spread(self) -> float:
        """How far the gears stand back from where their nominal shifts mesh without backlash."""
        shifts = self.pinion.x + self.wheel.x
        return self.a - _tight_centre_distance(self.pinion, self.wheel, shifts)

    def mate(self, gear: GearGeometry) -> GearGeometry:
        return self.wheel if gear is self.pinion else self.pinion

    def d_w(self, gear: GearGeometry) -> float:
        """Working pitch diameter."""
        return gear.d_b / cos(self.alpha_wt)

    def start_roll(self, gear: GearGeometry) -> float:
        """Roll length at which the mate's tip arrives, even if the involute starts above it."""
        return self.a * sin(self.alpha_wt) - self.mate(gear).tip_roll

    def active_rolls(self, gear: GearGeometry) -> tuple[float, float]:
        """Roll lengths between which this gear touches its mate, from root to tip.

        Contact ends where undercut has taken either involute away. A tip that runs into a full
        fillet still touches; that is a fault of the design, which ``start_roll`` shows.
        """
        return self._active_rolls[gear is not self.pinion]

    @lazy
    def _active_rolls(self) -> tuple[tuple[float, float], tuple[float, float]]:
        line, tip_1, tip_2 = self.a * sin(self.alpha_wt), self.pinion.tip_roll, self.wheel.tip_roll
        root_1, root_2 = _undercut_roll(self.pinion), _undercut_roll(self.wheel)
        return (
            (max(line - tip_2, root_1), min(tip_1, line - root_2)),
            (max(line - tip_1, root_2), min(tip_2, line - root_1)),
        )

    def d_Nf(self, gear: GearGeometry) -> float:
        """Diameter at the start of the active profile."""
        return gear.sign * math.hypot(2 * self.active_rolls(gear)[0], gear.d_b)

    def d_Na(self, gear: GearGeometry) -> float:
        """Diameter at the end of the active profile: the tip, unless the mate is undercut."""
        return gear.sign * math.hypot(2 * self.active_rolls(gear)[1], gear.d_b)


def _common_face(gear: GearGeometry, mate: GearGeometry) -> tuple[float, float]:
    """Its width, and its middle from that of ``gear``. Two helices are offset alike.

    Where only one gear states its gap, the other's is taken to match.
    """
    shift, apart = mate.gear.face_offset - gear.gear.face_offset, 0.0
    helices = 2 if gear.gear.double_helical else 1
    own, other = gear.b / helices / 2, mate.b / helices / 2
    if helices == 2 and gear.gear.gap and mate.gear.gap:
        apart = (mate.gear.gap - gear.gear.gap) / 2 + other - own
    width = middle = 0.0
    for centre in (shift + apart, shift - apart)[:helices]:
        left, right = max(-own, centre - other), min(own, centre + other)
        width, middle = width + max(right - left, 0), middle + (left + right) / 2 / helices
    return width, middle


def _undercut_roll(g: GearGeometry) -> float:
    """The roll length below which a flank has nothing to touch."""
    if g.z < 0:
        return -math.inf
    undercut = g.generated_roll < 0 or g.gear.rack.protuberance > g.gear.grinding_stock
    return g.form_roll if undercut else 0.0


def _tight_centre_distance(pinion: GearGeometry, wheel: GearGeometry, shifts: float) -> float:
    value = inv(pinion.alpha_t) + 2 * tan(pinion.alpha_n) * shifts / (pinion.z + wheel.z)
    if value <= 0:
        raise InputError(
            f"no centre distance fits a sum of profile shifts of {shifts:.4g}",
            key="gears",
            remedy="Check the shifts: a positive one thickens the tooth, also in a ring.",
        )
    return (pinion.d_b + wheel.d_b) / (2 * cos(float(inverse_involute(value))))


def _check_match(pinion: GearGeometry, wheel: GearGeometry) -> None:
    one, two = pinion.gear, wheel.gear
    problem = remedy = ""
    for key, a, b in (
        ("module", pinion.m_n, wheel.m_n),
        ("pressure_angle", math.degrees(pinion.alpha_n), math.degrees(wheel.alpha_n)),
        ("helix_angle", math.degrees(pinion.beta), math.degrees(wheel.beta)),
    ):
        if not math.isclose(a, b, rel_tol=1e-4):
            problem, remedy = f"their {key} differs ({a:g} and {b:g})", f"Give both one {key}."
    if one.double_helical != two.double_helical:
        problem, remedy = "only one is double helical", "Set double_helical on both."
    elif one.internal:
        problem, remedy = "both are internal", "Only one may have internal = true."
    elif two.internal and two.teeth <= one.teeth:
        problem, remedy = "the ring has no more teeth than the pinion", "Check teeth."
    elif pinion.beta and one.hand and two.hand and (one.hand == two.hand) != two.internal:
        problem = f"their hands are {one.hand} and {two.hand}"
        remedy = "External gears need opposite hands; a ring and its pinion the same hand."
    if problem:
        raise InputError(
            f"'{one.name}' and '{two.name}' cannot mesh: {problem}", key="gears", remedy=remedy
        )
