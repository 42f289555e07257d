"""A mesh under load: what both gears share, each worked out when it is first needed.

So a project that gives a factor need not give the facts that it would follow from. What is
``fixed`` or done ``once`` serves all proofs, and must not read anything that is ``loaded``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from typing import Any, Literal

import numpy as np

from drivelife.plugin import Contact, NotRatedError

from . import load_factors, pitting
from ._kept import fixed, keeper, loaded
from ._member import Member
from ._numbers import Array, anywhere, highest, lowest, maximum

_MOST_SPEEDS = 10_000
_SIZES = ("d", "d_b", "d_w", "d_f", "d_Ff", "d_Nf", "z_n", "g_alpha")


class Mesh:
    """Calling it traces a value of the whole mesh, which may be given on either gear.

    Under a single load its values are plain numbers, and else arrays over the loads.
    """

    def __init__(self, contact: Contact, edition: int, *, static: bool = False) -> None:
        self.contact, self.edition, self.static = contact, edition, static
        self.pair, self.trace, self.warn = contact.pair, contact.trace, contact.trace.warn
        self.name, self.once = contact.mesh.name, keeper(contact.trace)
        self._record = contact.trace.__call__  # as a method, it takes keywords much faster
        self._is_single = contact.torque.shape == (1,)
        self.own = Member(contact, contact.gear, contact.trace, edition, self.once)
        self.mate = Member(contact, contact.mate, contact.mate_trace, edition, self.once)
        self.members = (self.own, self.mate) if contact.is_pinion else (self.mate, self.own)

    def __call__(self, symbol: str, value: Any, origin: str = "computed") -> Any:
        if (found := self.contact.given(symbol)) is None:
            return self._record(symbol, value, origin=origin)
        return self._checked(symbol, found)

    def given(self, symbol: str) -> Any:
        found = self.contact.given(symbol)
        return None if found is None else self._checked(symbol, found)

    def _checked(self, symbol: str, found: Any) -> Any:
        if symbol.startswith("K_") and symbol != "K_prime" and anywhere(found < 1):
            self.warn(f"the given {symbol} is below 1, the least that ISO 6336 allows")
            self.trace.block(
                "factor-below-1",
                f"the given {symbol} lowers the load; if it comes from a source that divides by "
                "it, give its reciprocal",
            )
        return found

    @property
    def pinions(self) -> list[Member]:
        """With equal teeth, either gear may be the pinion."""
        return [*self.members] if self.pair.pinion.z == self.pair.wheel.z else [self.members[0]]

    def at_speed(self, key: Hashable, function: Callable[..., Any], *arguments: Any) -> Any:
        """As ``once``, for what depends on the speed too."""
        if (speeds := self._speeds) is None:
            return function(*arguments)
        return self.once((key, speeds), function, *arguments)

    @loaded
    def _speeds(self) -> Hashable:
        """As a key; None for so many that what follows from them would take much memory."""
        v = self.v
        return v if isinstance(v, float) else v.tobytes() if v.size <= _MOST_SPEEDS else None

    def at_load(self, key: Hashable, function: Callable[..., Any], *arguments: Any) -> Any:
        """As ``once``, under the project's own single load, which the modes share."""
        if (load := self._load) is None:
            return function(*arguments)
        return self.once((key, load), function, *arguments)

    def for_both(self, function: Callable[[Mesh], Any]) -> Any:
        """As ``at_load``, for what treats both gears alike. The one that is rated first does it."""
        if self._load is None:
            return function(self)
        key = function, self._load
        name, found = self.once(key, lambda: (self.own.name, function(self)))
        if name == self.own.name:
            self.trace.share(key, self.mate.trace)
        else:
            self.own.restate()
        return found

    @loaded
    def _load(self) -> Hashable:
        """As a key; None for any other load."""
        contact = self.contact
        if contact.case.load != 1 or not self._is_single or contact.planets:
            return None
        torque, speed = contact.operating_points
        peak = highest(self._peak) if self.static else 1.0
        return torque.item(), speed.item(), contact.application_factor, peak

    def at_top_load(self, values: Any) -> Any:
        if isinstance(values, float):
            return values
        return np.ravel(values)[np.argmax(self.w) if np.size(values) > 1 else 0]

    def each(self, values: Any) -> Any:
        """As an array again, under a single load."""
        return np.array([values]) if self._is_single and isinstance(values, float) else values

    def setting(self, name: str) -> Any:
        value = self.trace.setting(name)
        if self.mate.trace.setting(name) != value:
            self.warn(f"the gears of '{self.contact.mesh.name}' differ in {name}; set it there")
        return value

    def trace_geometry(self) -> None:
        self.once("geometry", self._trace_geometry)

    def _trace_geometry(self) -> None:
        g, pair, trace = self.contact.gear, self.pair, self.trace
        if not 0 < pair.eps_alpha < 3:
            raise NotRatedError(
                f"the transverse contact ratio is {pair.eps_alpha:.3g}, and ISO 6336 starts at 1 "
                "and ends at 2.5",
                code="contact-ratio",
            )
        sizes = g.d, g.d_b, pair.d_w(g), g.d_fE, g.d_Ff, pair.d_Nf(g), g.z_n, pair.g_alpha
        for symbol, value in zip(_SIZES, sizes, strict=True):
            trace(symbol, abs(value))
        if g.gear.grinding_stock:
            trace("x_EV", g.x_EV)
        trace("alpha_t", math.degrees(g.alpha_t))
        trace("alpha_wt", math.degrees(pair.alpha_wt))
        trace("beta_b", math.degrees(g.beta_b))
        for symbol in ("eps_alpha", "eps_beta", "eps_gamma"):
            trace(symbol, getattr(pair, symbol))
        for name, value, low, high in (
            ("transverse contact ratio", pair.eps_alpha, 1, 2.5),
            ("pressure angle", math.degrees(g.alpha_n), 15, 25),
            ("helix angle", math.degrees(g.beta), 0, 30),
        ):
            if not (low <= value <= high or low <= round(value, 9) <= high):
                self.warn(f"the {name} is {value:.3g}, and ISO 6336 is proven for {low} to {high}")

    @loaded
    def F_t(self) -> Any:
        force = _plain(self.contact.force)
        return self.trace("F_t", force * self._peak if self.static else force)

    @loaded
    def _peak(self) -> Any:
        """What a static check's loads get beyond K_A."""
        if not self.static:
            return 1.0
        K_A = self.contact.load_factors()[0]
        return self.contact.static_factor(K_A) / K_A

    @loaded
    def v(self) -> Any:
        pinion, v = self.pair.pinion, self.trace("v", _plain(self.contact.velocity))
        self.trace("v_w", v * (self.pair.d_w(pinion) / pinion.d))
        return v

    @loaded
    def outer_factors(self) -> Any:
        """K_A K_gamma."""
        K_A, K_gamma = self.contact.load_factors()
        return K_A * K_gamma

    @loaded
    def w(self) -> Any:
        # The load factors divide by it; they stay finite, and the stress zero, without load.
        return self.trace("w", maximum(self.F_t * (self.outer_factors / self.pair.b), 1e-60))

    @loaded
    def speed(self) -> Any:
        return _plain(self.contact.speed)

    @loaded
    def c_prime(self) -> Any:
        return self("c_prime", self._single_stiffness)

    def _single_stiffness(self) -> Any:
        return load_factors.single_stiffness(*self._stiffness_terms, self.w)

    @fixed
    def _stiffness_terms(self) -> tuple[Any, Any, Any, float, Any]:
        one, two = self.pair.pinion, self.pair.wheel
        if one.z == two.z and one.x < two.x:
            one, two = two, one  # as the formula is fitted

        def theoretical() -> Any:
            if not -0.5 <= one.x + two.x <= 2 and two.z > 0:
                self.warn(
                    f"the profile shifts add up to {one.x + two.x:.3g}, and the formula for the "
                    "stiffness is fitted to -0.5 to 2"
                )
            return load_factors.theoretical_stiffness(one.z_n, two.z_n, one.x, two.x)

        c_th = self("c_th", theoretical)
        webbed = any(member.gear.web_width for member in self.members)
        C_R = self(
            "C_R",
            lambda: min(member.blank_factor or 1.0 for member in self.members),
            "computed" if webbed else "default",
        )
        C_B = self("C_B", load_factors.basic_rack_factor((one.h_fP + two.h_fP) / 2, one.alpha_n))
        E = 2 / (1 / self.own.E + 1 / self.mate.E)
        return c_th, C_R, C_B, one.beta, E

    @loaded
    def c_gamma_alpha(self) -> Any:
        return self(
            "c_gamma_alpha", lambda: load_factors.mesh_stiffness(self.c_prime, self.pair.eps_alpha)
        )

    @loaded
    def c_gamma_beta(self) -> Any:
        return self("c_gamma_beta", lambda: 0.85 * self.c_gamma_alpha)

    @fixed
    def f_ma(self) -> Any:
        one, two = self.members
        return self("f_ma", lambda: np.hypot(one.deviation("f_Hbeta"), two.deviation("f_Hbeta")))

    @property
    def has_lead_amounts(self) -> bool:
        return self.own.gear.has_lead_amounts or self.mate.gear.has_lead_amounts

    @property
    def may_be_chain(self) -> bool:
        """Whether a gear that is no planet's mate has another mesh."""
        meshes = self.contact.case.train.engagements
        more = len(meshes(self.own.name)) > 1 or len(meshes(self.mate.name)) > 1
        return more and self.contact.planets is None

    @fixed
    def Z_eps(self) -> Any:
        return self("Z_eps", pitting.contact_ratio_factor(self.pair.eps_alpha, self.pair.eps_beta))

    def accuracy(self, instead: str) -> int:
        """The class of the coarser gear."""
        pinion, wheel = self.members
        return int(max(pinion.needs("accuracy", instead), wheel.needs("accuracy", instead)))

    def deviation(self, symbol: str) -> Any:
        """The larger of both gears."""
        pinion, wheel = self.members
        return maximum(pinion.deviation(symbol), wheel.deviation(symbol))

    @fixed
    def f_pb(self) -> Any:
        return self("f_pb", lambda: self.deviation("f_pT") * math.cos(self.pair.pinion.alpha_t))

    def running_in(self, symbol: str, of: Literal["profile", "helix"], f: Any) -> Any:
        """The allowance ``symbol`` on the deviation ``f``."""
        return self(symbol, lambda: self._allowance(of, f))

    def _allowance(self, of: Literal["profile", "helix"], f: Any) -> Any:
        materials = self._materials

        def mean(v: Any) -> Any:
            each = [load_factors.running_in_allowance(of, f, *m, v) for m in materials]
            return each[0] if len(each) == 1 else (each[0] + each[1]) / 2

        if not isinstance(self.v, float) and np.ndim(f) == 0:
            # Mostly no cap is reached, and one number serves all speeds.
            slowest, fastest = map(mean, self._speed_range)
            if slowest == fastest:
                return slowest
        return mean(self.v)

    @fixed
    def _materials(self) -> set[tuple[str, float]]:
        return {(member.kind, lowest(member.sigma_Hlim)) for member in self.members}

    @loaded
    def _speed_range(self) -> tuple[float, float]:
        return lowest(self.v), highest(self.v)


def _plain(values: Array) -> Any:
    return values[0] if values.shape == (1,) else values
