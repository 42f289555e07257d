"""What the method traces, and its options."""

import attrs

from drivelife.plugin import Setting, Symbol

from ._equations import EQUATIONS

_LIFE, _STATIC, _CATALOGUE = "ISO 281:2007", "ISO 76:2006", "the bearing's catalogue"

_SYMBOLS = {
    "i": Symbol("", "rows of rolling elements", result=True),
    "alpha": Symbol("deg", "nominal contact angle, or the one that e or Y implies", result=True),
    "C": Symbol("N", f"{_CATALOGUE}; all rows together"),
    "C0": Symbol("N", f"{_CATALOGUE}; all rows together"),
    "Cu": Symbol("N", f"{_CATALOGUE}, or estimated from C0 by {_LIFE}"),
    "f0": Symbol("", f"{_CATALOGUE}, or the low end of the usual range in {_STATIC}"),
    "D_pw": Symbol("mm", "pitch diameter, or the mean of bore and outside diameter"),
    "n": Symbol("rpm", "speed of one ring relative to the other", result=True),
    "F_r": Symbol("N", "statics of the shaft", result=True),
    "F_ae": Symbol("N", "external thrust in the direction that this bearing takes", result=True),
    "k_ind": Symbol("", "catalogues of SKF, NTN and JTEKT"),
    "F_ind": Symbol("N", "induced axial force k_ind F_r / Y", result=True),
    "F_ind_opposite": Symbol("N", "induced axial force of the opposed bearing", result=True),
    "F_a": Symbol("N", "statics of the shaft, with induced forces", result=True),
    "e": Symbol("", f"{_LIFE}, or {_CATALOGUE}"),
    "X": Symbol("", _LIFE, positive=False),
    "Y": Symbol("", f"{_LIFE}, or {_CATALOGUE}", positive=False),
    "P": Symbol("N", f"{_LIFE}: X F_r + Y F_a", result=True),
    "p": Symbol("", f"{_LIFE}: life exponent", limits=(3, 4.2)),
    "P_m": Symbol("N", "constant load of the same basic life, over all bins", result=True),
    "n_m": Symbol("rpm", "mean speed over the life, standstill included", result=True),
    "L10": Symbol("", f"{_LIFE}: basic life in million revolutions, over all bins", result=True),
    "L10h": Symbol("h", f"{_LIFE}: basic life, over all bins", result=True),
    "a_1": Symbol("", _LIFE, limits=(0, 5)),
    "theta": Symbol("°C", "the bearing's temperature, or else the lubricant's", positive=False),
    "nu": Symbol("mm²/s", "Walther's equation (ASTM D341), at the operating temperature"),
    "nu_1": Symbol("mm²/s", _LIFE),
    "kappa": Symbol("", f"{_LIFE}: nu / nu_1"),
    "e_C": Symbol("", _LIFE, positive=False),
    "a_ISO": Symbol("", _LIFE, limits=(0, 50)),
    "a_ISO_m": Symbol("", "Lnmh / (a_1 L10h), over all bins", result=True),
    "D_thin": Symbol("", "share of the damage that is done at kappa below 0.1", result=True),
    "Lnh": Symbol("h", "a_1 L10h: this check uses the basic life", result=True),
    "Lnmh": Symbol("h", f"{_LIFE}, over all bins: this check uses the modified life", result=True),
    "F_s": Symbol("N", "force of the spring on a floating bearing", result=True),
    "F_0": Symbol("N", "preload of the opposed pair, as mounted and warm", result=True),
    "psi": Symbol("mrad", "misalignment of the rings, from the bending of the shaft", result=True),
    "psi_max": Symbol("mrad", "the upper guide value of its kind, or its maker's"),
    "X0": Symbol("", _STATIC, positive=False),
    "Y0": Symbol("", f"{_STATIC}, or {_CATALOGUE}", positive=False),
    "P0": Symbol("N", f"{_STATIC}: the larger of X0 F_r + Y0 F_a and F_r", result=True),
    "S0": Symbol("", f"{_STATIC}: C0 / P0", result=True),
    "safety": Symbol("", "life over required life, or S0", result=True),
}
SYMBOLS = {name: attrs.evolve(s, equation=EQUATIONS.get(name, "")) for name, s in _SYMBOLS.items()}

SETTINGS = {
    "life": Setting("auto", choices=("auto", "basic", "modified")),
    "service": Setting("normal", choices=("quiet", "normal", "shock")),
    "arrangement": Setting(choices=("opposed", "tandem")),
    "ratings_per_row": Setting(False),
    "clearance": Setting("normal", choices=("normal", "C3")),
    "lubrication": Setting(choices=("filtered-oil", "unfiltered-oil", "grease")),
    "oil_code": Setting(choices=("-/13/10", "-/15/12", "-/17/14", "-/19/16", "-/21/18")),
    "ep_additives": Setting(False),
}
