"""The keys of ``options.iso6336``, which are also what a check reports."""

import math

from drivelife.plugin import Setting, Symbol

from ._equations import equations

_STIFFNESS = "N/(mm·µm)"

# symbol: (unit, meaning), by the document that defines it. A leading "=" marks a result, which
# cannot be given, and a leading "0" a value that may be zero or negative.
_GEOMETRY = {
    "d": ("mm", "= reference diameter"),
    "d_b": ("mm", "= base diameter"),
    "d_w": ("mm", "= working pitch diameter"),
    "d_f": ("mm", "= root diameter, as cut"),
    "d_Ff": ("mm", "= root form diameter"),
    "d_Nf": ("mm", "= diameter at the start of the active profile"),
    "x_EV": ("", "= generating shift before grinding"),
    "z_n": ("", "= virtual number of teeth"),
    "alpha_t": ("deg", "= transverse pressure angle"),
    "alpha_wt": ("deg", "= working transverse pressure angle"),
    "beta_b": ("deg", "= base helix angle"),
    "g_alpha": ("mm", "= length of the path of contact"),
    "eps_alpha": ("", "= transverse contact ratio"),
    "eps_beta": ("", "= overlap ratio"),
    "eps_gamma": ("", "= total contact ratio"),
}
_TOLERANCES = {
    "f_pT": ("µm", "single pitch tolerance"),
    "f_falpha": ("µm", "profile form tolerance"),
    "f_Hbeta": ("µm", "helix slope tolerance"),
    "f_Hbeta5": ("µm", "helix slope tolerance of class 5, the larger of both gears"),
}
_PART_1 = {
    "F_t": ("N", "= nominal tangential load at the reference circle"),
    "v": ("m/s", "= velocity at the reference circle"),
    "v_w": ("m/s", "= velocity at the pitch circle"),
    "K_A": ("", "application factor"),
    "K_gamma": ("", "mesh load factor; by default as is customary for the number of planets"),
    "w": ("N/mm", "= line load F_t K_A K_gamma / b"),
    "c_th": (_STIFFNESS, "theoretical single stiffness"),
    "C_R": ("", "gear blank factor, of the softer blank"),
    "C_B": ("", "basic rack factor"),
    "c_prime": (_STIFFNESS, "single stiffness"),
    "c_gamma_alpha": (_STIFFNESS, "mesh stiffness for K_V and K_Halpha"),
    "c_gamma_beta": (_STIFFNESS, "mesh stiffness for K_Hbeta"),
    "density": ("kg/m³", "density"),
    "d_i": ("mm", "0 diameter at which the rim ends"),
    "m_star": ("kg/mm", "mass per face width at the base circle, with all that is one body"),
    "m_red": ("kg/mm", "reduced mass per face width"),
    "n_E1": ("rpm", "resonance speed of the pinion"),
    "N": ("", "= resonance ratio"),
    "N_S": ("", "= lower limit of the main resonance range"),
    "f_pb": ("µm", "base pitch deviation, the larger of both gears"),
    "y_p": ("µm", "0 running-in allowance of the pitch"),
    "y_f": ("µm", "0 running-in allowance of the profile"),
    "C_ay": ("µm", "0 tip relief by running-in"),
    "B_p": ("", "0 effect of the pitch deviation on K_V"),
    "B_f": ("", "0 effect of the profile deviation on K_V"),
    "B_k": ("", "0 effect of the relief on K_V"),
    "K_V_mesh": ("", "= dynamic factor of this mesh alone; a planet's meshes share the largest"),
    "K_V": ("", "dynamic factor"),
    "l": ("mm", "= bearing span of the pinion"),
    "s": ("mm", "= the pinion's offset from mid-span; if overhung, from its bearing"),
    "share": ("", "= share of the torque that twists the pinion"),
    "d_sh": ("mm", "diameter of the pinion's shaft"),
    "K_prime": ("", "0 constant of the pinion's arrangement"),
    "f_sh": ("µm", "0 misalignment by the deflection of pinion and shaft"),
    "f_ma": ("µm", "0 misalignment by manufacture"),
    "B_1": ("", "0 share of f_sh that the lead modification leaves"),
    "B_2": ("", "0 share of f_ma that the lead modification leaves"),
    "F_betax": ("µm", "initial equivalent misalignment"),
    "y_beta": ("µm", "0 running-in allowance of the helix"),
    "F_betay": ("µm", "effective equivalent misalignment"),
    "K_Hbeta_C": ("", "= face load factor by method C, where slices stand beside it"),
    "f_ma_sign": ("", "= 1 if f_ma opens the mesh at the right end of the face, -1 at the left"),
    "K_Hbeta_slices": ("", "= face load factor by slices, annex E"),
    "slices_share": ("", "= part of the slices in K_Hbeta, near the end of method C's range"),
    "K_Hbeta": ("", "face load factor for the flank, by method C or by slices"),
    "K_Fbeta": ("", "face load factor for the root"),
    "y_alpha": ("µm", "0 running-in allowance for the transverse load factors"),
    "K_Halpha": ("", "transverse load factor for the flank, method B"),
    "K_Falpha": ("", "transverse load factor for the root, method B"),
}
_PART_2 = {
    "E": ("MPa", "Young's modulus"),
    "nu": ("", "Poisson's ratio"),
    "Z_H": ("", "zone factor"),
    "Z_E": ("√MPa", "elasticity factor"),
    "Z_eps": ("", "contact ratio factor"),
    "Z_beta": ("", "helix angle factor"),
    "f_ZCa": ("", "effect of flank modifications on Z_B and Z_D"),
    "Z_B": ("", "contact factor of the pinion"),
    "Z_D": ("", "contact factor of the wheel"),
    "sigma_H0": ("MPa", "= nominal contact stress"),
    "sigma_H": ("MPa", "= contact stress"),
    "Z_NT": ("", "life factor, at N_L"),
    "Z_NT_static": ("", "life factor for the static strength"),
    "Z_NT_at_1e10": ("", "life factor at 1e10 cycles"),
    "Z_N": ("", "= strength at N_L over that at the knee"),
    "Z_L": ("", "lubricant factor, at N_L"),
    "Z_v": ("", "velocity factor, at N_L"),
    "Z_R": ("", "roughness factor, at N_L"),
    "Z_W": ("", "work hardening factor, at N_L"),
    "Z_W_static": ("", "work hardening factor for the static strength"),
    "Z_X": ("", "size factor"),
    "sigma_HG": ("MPa", "= pitting stress limit"),
    "sigma_HP": ("MPa", "= permissible contact stress, at the required safety"),
}
_PART_3 = {
    "b_F": ("mm", "face width that carries the root stress"),
    "rho_a0": ("", "= tip radius of the cutter, in modules"),
    "s_pr": ("mm", "= protuberance less grinding stock"),
    "s_Fn": ("mm", "root chord at the critical section"),
    "rho_F": ("mm", "fillet radius at the critical section"),
    "h_Fe": ("mm", "lever of the load at the outer point of single contact"),
    "alpha_Fen": ("deg", "direction of that load"),
    "q_s": ("", "notch parameter"),
    "f_eps": ("", "load distribution influence factor"),
    "Y_F": ("", "form factor, method B"),
    "t_g": ("mm", "depth of a grinding notch"),
    "rho_g": ("mm", "radius of a grinding notch"),
    "Y_S": ("", "stress correction factor, method B"),
    "Y_beta": ("", "helix angle factor"),
    "s_R": ("mm", "= rim thickness"),
    "Y_B": ("", "rim thickness factor"),
    "Y_DT": ("", "deep tooth factor"),
    "sigma_F0": ("MPa", "= nominal root stress"),
    "sigma_F": ("MPa", "= root stress"),
    "Y_ST": ("", "stress correction factor of the test gears"),
    "Y_NT": ("", "life factor, at N_L"),
    "Y_NT_static": ("", "life factor for the static strength"),
    "Y_NT_at_1e10": ("", "life factor at 1e10 cycles"),
    "Y_N": ("", "= strength at N_L over that at the knee"),
    "rho_prime": ("mm", "slip layer thickness"),
    "Y_deltarelT": ("", "relative notch sensitivity factor, at N_L"),
    "Y_deltarelT_static": ("", "relative notch sensitivity factor for the static strength"),
    "Y_RrelT": ("", "relative surface factor, at N_L"),
    "Y_X": ("", "size factor, at N_L"),
    "M": ("", "0 mean stress ratio, annex B"),
    "M_static": ("", "0 mean stress ratio for the static strength, annex B"),
    "r_M": ("", "= ratio of the reversed peak load, annex B"),
    "Y_M": ("", "mean stress influence factor, annex B"),
    "sigma_FG": ("MPa", "= root stress limit"),
    "safety": ("", "= strength over stress, under one load"),
    "sigma_FP": ("MPa", "= permissible root stress, at the required safety"),
}
_PART_5 = {
    "sigma_Hlim": ("MPa", "allowable stress number for contact"),
    "sigma_Flim": ("MPa", "nominal stress number for bending"),
}

# The symbols that play each part, by which methods are compared and build on each other
_PARTS = {
    "nominal force": "F_t",
    "application": "K_A",
    "sharing among planets": "K_gamma",
    "dynamics": "K_V",
    "load distribution": "K_Hbeta K_Halpha K_Fbeta K_Falpha",
    "tooth form": "Y_F Y_S Y_beta Y_DT Z_H Z_eps Z_beta Z_B Z_D",
    "rim": "Y_B",
    "elasticity": "Z_E",
    "stress": "sigma_F sigma_H",
    "material": "sigma_Flim Y_ST sigma_Hlim",
    "life": "Y_NT Z_NT Y_N Z_N",
    "mean stress": "Y_M",
    "size": "Y_X Z_X",
    "surface and film": "Y_deltarelT Y_RrelT Z_L Z_v Z_R",
    "hardness ratio": "Z_W",
}
_ROLES = {symbol: role for role, symbols in _PARTS.items() for symbol in symbols.split()}
# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (1, math.inf): "Y_B Y_S Z_B Z_D",
    (0.5, math.inf): "Y_F Y_beta Z_eps Z_beta",
    (0.7, math.inf): "Y_DT",
    (0, 1): "Y_M",
    (0, 1.1): "Z_X Y_X",
    (0, 1.5): "Z_L Z_v Z_R Z_W Z_W_static Y_RrelT Y_deltarelT",
    (0, 1.6): "Z_NT Z_NT_static Z_NT_at_1e10",
    (0, 2.5): "Y_ST Y_NT Y_NT_static Y_NT_at_1e10",
    (0, 1000): "sigma_Flim",
    (0, 2500): "sigma_Hlim",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}


def symbols(edition: int) -> dict[str, Symbol]:
    """The same keys for both editions, each with its own documents."""
    latest, texts = edition == 2019, equations(edition)
    documents = {
        "ISO 21771": _GEOMETRY,
        f"ISO 1328-1:{2013 if latest else 1995}": _TOLERANCES,
        f"ISO 6336-1:{edition}": _PART_1,
        f"ISO 6336-2:{edition}": _PART_2,
        f"ISO 6336-3:{edition}": _PART_3,
        "ISO 6336-5:2016": _PART_5,
    }
    return {
        name: Symbol(
            unit,
            f"{document}, {meaning.lstrip('=0 ')}",
            positive=meaning[0] != "0",
            result=meaning[0] == "=",
            role=_ROLES.get(name, ""),
            equation=texts.get(name, ""),
            limits=_LIMITS.get(name),
        )
        for document, entries in documents.items()
        for name, (unit, meaning) in entries.items()
    }


SETTINGS = {
    "dynamic_method": Setting("B", choices=("B", "C")),
    "face_load": Setting(choices=("C", "slices")),
    "relief_suits_load": Setting(False),
    "contact_pattern": Setting("unproven", choices=("unproven", "favourable", "ideal")),
    "arrangement": Setting(choices=("a", "b", "c", "d", "e")),
    "keyed_pinion": Setting(False),
    "limited_pitting": Setting(False),
    "high_hardenability": Setting(False),
}
