"""How each symbol is computed. An indented line continues the one before."""

_GEOMETRY = """
d = abs(z) * m_n / cos(beta)
d_b = d * cos(alpha_t)
d_w = d_b / cos(alpha_wt)
d_f = d - 2 * m_n * (h_fP - x_E) if z > 0, else d + 2 * m_n * (h_fP - x_E)
d_Ff = sqrt(d_b^2 + (d * sin(alpha_t) - 2 * h / sin(alpha_t))^2) if a rack cuts it without
    undercut, else where the path of the tool's tip meets the involute;
    h = m_n * (h_fP - x_E - rho_fP * (1 - sin(alpha_n)))
d_Nf = sqrt(d_b^2 + (2 * a * sin(alpha_wt) - sqrt(d_a_mate^2 - d_b_mate^2))^2) if there is no
    chamfer or undercut, else where both involutes first touch
x_EV = x_E + grinding_stock / (m_n * sin(alpha_n))
z_n = abs(z) / (cos(beta_b)^2 * cos(beta))
alpha_t = atan(tan(alpha_n) / cos(beta))
alpha_wt = acos(d_b1 * abs(1 + u) / (2 * a))
beta_b = asin(sin(beta) * cos(alpha_n))
g_alpha = abs(sqrt(d_a^2 - d_b^2) - sqrt(d_Nf^2 - d_b^2)) / 2 if there is no chamfer or undercut,
    else the length over which both involutes touch
eps_alpha = g_alpha * abs(z) / (pi * d_b)
eps_beta = b * sin(beta) / (pi * m_n * helices)
eps_gamma = eps_alpha + eps_beta
f_Hbeta5 = the larger f_Hbeta that the two gears would have in class 5
"""

_LOADS = """
F_t = 2000 * T_1 / d_1; a stated peak holds every overload, so its T_1 is divided by K_A
v = pi * d_1 * n_1 / 60000
v_w = v * d_w / d
w = F_t * K_A * K_gamma / b
c_th = 1 / (0.04723 + (0.15551 - 0.11654 * x_1) / z_n1 + q - 0.00635 * x_1 - 0.00193 * x_2
    + 0.00529 * x_1^2 + 0.00182 * x_2^2); q = (0.25791 - 0.24188 * x_2) / z_n2 if u > 0, else 0
C_R = 1 + ln(clip(web_width / face_width, 0.2, 1.2)) / (5 * exp(max(s_R / m_n, 1) / 5)) if this is
    the softer blank, else that of the mate; a solid disc has 1
C_B = (1 + 0.5 * (1.2 - (h_fP1 + h_fP2) / 2)) * (1 - 0.02 * (20 - alpha_n))
c_prime = 0.8 * c_th * C_R * C_B * cos(beta) * E_m / 206000 * min(w / 100, 1)^0.25;
    E_m = 2 / (1 / E_1 + 1 / E_2)
c_gamma_alpha = c_prime * (0.75 * eps_alpha + 0.25)
c_gamma_beta = 0.85 * c_gamma_alpha
d_i = the bore, or the root circle less twice the rim_thickness if that is more (a ring's: plus)
m_star = pi / 8 * 1e-9 * density * abs(d_m^4 - d_i^4) / d_b^2 if the gear stands alone, else that
    plus the masses of its cluster; d_m = d_a - h if z > 0, else d_a + h; h is the tooth's depth
m_red = 1 / (1 / m_star1 + 1 / m_star2) if the pair stands alone, else the mass that gives the
    worst resonance with its planets, idler or cluster
n_E1 = 30000 / (pi * z_1) * sqrt(c_gamma_alpha / m_red)
N = n_1 / n_E1
N_S = 0.5 + 0.35 * sqrt(min(w / 100, 1))
f_pb = max(f_pT1, f_pT2) * cos(alpha_t)
y_p = min(0.075 * f_pb, 3) if both flanks are hardened, else {run_in}
y_f = min(0.075 * max(f_falpha1, f_falpha2), 3) if both flanks are hardened, else {run_in}
C_ay = ((sigma_Hlim1 / 97 - 18.45)^2 + (sigma_Hlim2 / 97 - 18.45)^2) / 36 + 1.5
B_p = c_prime * (f_pb - y_p) / w
B_f = c_prime * (max(f_falpha1, f_falpha2) - y_f) / w
B_k = 1 if max(accuracy_1, accuracy_2) > 5, else abs(1 - c_prime * C_ay / w) if a tip has no
    relief, else the same with the smaller {relief} for C_ay
K_V_mesh = {K_V}
K_V = the largest K_V_mesh of the planet's meshes if K_V_mesh is listed, else {K_V}
l = bearing_span of the pinion_mounting, or the distance between the pinion's bearings
s = distance of the pinion from mid-span; of an overhung one in arrangement c, from its bearing
d_sh = the diameter of the shaft's segment under the pinion
K_prime = table value for the arrangement; stiffened if d_1 >= 1.15 * d_sh and in one piece
f_sh = 0.023 * w_m * (abs(B - 0.3 + K) + 0.3) * (b / d_1)^2 / helices if pinion and shaft are of
    solid steel, else more by what a bore or a lower E takes of their stiffness;
    w_m = w if K_Hbeta_slices is listed and K_Hbeta_C is not listed, else w * K_V;
    K = K_prime * l * s * d_1^2 / d_sh^4 if s is listed, else 0;
    B = 2 / share - 1 / helices; a sun counts as pinion
share = this mesh's part of the pinion's torque
f_ma = sqrt(f_Hbeta1^2 + f_Hbeta2^2)
B_1 = table value for the lead_modification
B_2 = table value for the lead_modification
F_betax = F_min if contact_pattern = "ideal", else max(abs(1.33 * abs(B_1 * f_sh) - f_Hbeta5),
    F_min) if contact_pattern = "favourable", else max(1.33 * abs(B_1 * f_sh) + abs(B_2 * f_ma),
    F_min); F_min = max(0.005 * w * K_V, 0.5 * f_Hbeta1, 0.5 * f_Hbeta2)
y_beta = min(0.15 * F_betax, 6) if both flanks are hardened, else {run_in}
F_betay = max(F_betax - y_beta, 0)
K_Hbeta_C = {K_Hbeta}
f_ma_sign = the sign that gives the lower safety, taken for all bins of a flank
K_Hbeta_slices = peak over mean line load of slices with the stiffness c_gamma_beta, under w, from
    their gaps by the shafts' deflection, the lead modification and f_ma
slices_share = 0 to 1, as the shafts' tilt rises from 0.6 to 1 of that at which method C ends
K_Hbeta = K_Hbeta_C + slices_share * max(K_Hbeta_slices - K_Hbeta_C, 0) if slices_share is listed,
    else max(K_Hbeta_C, K_Hbeta_slices) if K_Hbeta_C is listed, else K_Hbeta_slices if
    K_Hbeta_slices is listed, else {K_Hbeta}
K_Fbeta = K_Hbeta^(r^2 / (1 + r + r^2));
    r = max(min(b_1 / h_1, b_2 / h_2) / helices, 3); h is the tooth's depth
y_alpha = min(0.075 * f, 3) if both flanks are hardened, else {run_in}; f = {f} / 2 if
    relief_suits_load, else {f}
K_Halpha = max(min(K, eps_gamma / (eps_alpha * Z_eps^2)), 1); {K_alpha}
K_Falpha = K_Halpha if K_Halpha is given, else max(min(K, eps_gamma / (0.25 * eps_alpha + 0.75)),
    1); {K_alpha}
"""

_FLANK = """
Z_H = sqrt(2 * cos(beta_b) / tan(alpha_wt)) / cos(alpha_t)
Z_E = 1 / sqrt(pi * ((1 - nu_1^2) / E_1 + (1 - nu_2^2) / E_2))
Z_eps = sqrt((4 - eps_alpha) / 3 * (1 - eps_beta) + eps_beta / eps_alpha) if eps_beta < 1,
    else sqrt(1 / eps_alpha)
Z_beta = 1 / sqrt(cos(beta))
Z_B = {Z_B}
Z_D = 1 if z < 0, else {Z_B}
sigma_H0 = Z_H * Z_E * Z_eps * Z_beta * sqrt(F_t / (d_1 * b) * (u + 1) / u)
sigma_H = Z * sigma_H0 * sqrt(K_A * K_gamma * K_V * K_Hbeta * K_Halpha);
    Z = Z_B if it is the pinion, else Z_D
Z_NT = the life curve of the material's kind at N_L, from Z_NT_static through 1 to Z_NT_at_1e10
Z_NT_static = table value for the material's kind
Z_N = Z_NT if N_L lies beyond the knee, else sigma_HG / f_R over the standard's strength at the knee
Z_L = (C + 4 * (1 - C) / (1.2 + 134 / min(viscosity_40, 500))^2)^(1 - k); {C}; {k_Z}
Z_v = (C + 0.02 + 2 * (0.98 - C) / sqrt(0.8 + 32 / v))^(1 - k); {C}; {k_Z}
Z_R = (3 / Rz * (rho / 10)^(1 / 3))^(C * (1 - k)); Rz = (Rz_1 + Rz_2) / 2; {rho};
    C = 0.32 - 0.0002 * clip(min(sigma_Hlim1, sigma_Hlim2), 850, 1200); {k_Z}
Z_W = Z^(1 - k) * Z_W_static^k; Z = max((1.2 - (clip(HB, 130, 470) - 130) / 1700) * (3 / Rz_H)^0.15,
    1) if soft steel meets a hardened mate, else 1 + A * (min(abs(u), 20) - 1) if it is the wheel
    of two soft steels, else {nodular}1; Rz_H = clip(Rz_mate * (Rz_mate / Rz)^0.66
    * (15000 / (rho * viscosity_40 * v))^0.33, 3, 16); {rho};
    A = 0 if HB_1 < 1.2 * HB, else min(0.00898 * HB_1 / HB - 0.00829, 0.00698); {k_Z}
Z_W_static = 1.05 - (clip(HB, 130, 470) - 130) / 6800 if soft steel meets a hardened mate, else 1
sigma_HG = sigma_Hlim * Z_NT_static * Z_W_static * Z_X * f_R if the check is static,
    else sigma_Hlim * Z_NT * Z_L * Z_v * Z_R * Z_W * Z_X * f_R; {limit}
sigma_HP = sigma_HG / required
sigma_Hlim = table value for the material's kind and quality, linear in its hardness
"""

_ROOT = """
b_F = min(face_width, b + 2 * m_n) if the faces are centred, else b plus up to one module of
    overhang on each side
s_pr = max(protuberance - grinding_stock, 0) if t_g is given,
    else max(protuberance - grinding_stock, -0.05 * m_n)
s_Fn = chord of the virtual spur gear where the fillet's tangent is at 30° (in a ring 60°), by
    iteration from z_n, {shift}, alpha_n, h_fP, s_pr and the tool's tip radius
rho_F = radius of the generated fillet at the ends of s_Fn
h_Fe = distance from s_Fn to where the load's line crosses the middle of the tooth
alpha_Fen = pressure angle less half the tooth's angle at the outer point of single contact, from
    z_n, {shift}, alpha_n, the active tip and eps_alpha / cos(beta_b)^2
q_s = s_Fn / (2 * rho_F)
f_eps = 0.7 if eps_beta = 0 and eps >= 2, else sqrt((1 - o) / 2 + o / eps) if eps >= 2,
    else sqrt(1 - o + o / eps); o = min(eps_beta, 1); eps = eps_alpha / cos(beta_b)^2
Y_F = 6 * h_Fe * m_n * cos(alpha_Fen) / (s_Fn^2 * cos(alpha_n)){f_eps}
Y_S = (1.2 + 0.13 * L) * q_s^(1 / (1.21 + 2.3 / L)) * g; L = s_Fn / h_Fe;
    g = 1.3 / (1.3 - 0.6 * sqrt(t_g / rho_g)) if t_g is given, else 1
Y_beta = (1 - min(eps_beta, 1) * min(beta, 30) / 120){cos}
s_R = rim_thickness, or what a bore, a seat or a keyway leaves under the root if that is less
Y_B = 1.15 * ln(8.324 * m_n / s_R) if z < 0 and s_R < 3.5 * m_n, else 1.6 * ln(2.242 * h / s_R)
    if z > 0 and s_R < 1.2 * h, else 1; h is the tooth's depth
Y_DT = 1 if eps <= 2.05, else 1 if the class is above 4 or the relief does not suit the load,
    else 2.366 - 0.666 * eps if eps <= 2.5, else 0.7; eps = eps_alpha / cos(beta_b)^2
sigma_F0 = F_t / (b_F * m_n) * Y_F * Y_S * Y_beta * Y_B * Y_DT
sigma_F = sigma_F0 * K_A * K_gamma * K_V * K_Fbeta * K_Falpha
Y_ST = 2
Y_NT = the life curve of the material's kind at N_L, from Y_NT_static through 1 to Y_NT_at_1e10
Y_NT_static = table value for the material's kind
Y_N = Y_NT if N_L lies beyond the knee, else sigma_FG / f_R over the standard's strength at the knee
rho_prime = table value for the material's kind; if it is not hardened, by its strength
Y_deltarelT = Y^(1 - k) * Y_deltarelT_static^k;
    Y = (1 + sqrt(0.2 * rho_prime * (1 + 2 * q_s))) / (1 + sqrt(1.2 * rho_prime)); {k_Y}
Y_deltarelT_static = 0.44 * Y_S + 0.12 if the steel is case-hardened, else a line in Y_S by the
    material's kind and yield strength
Y_RrelT = (1.674 - 0.529 * (root_roughness + 1)^0.1)^(1 - k) if the steel is case-hardened or
    through-hardened and root_roughness >= 1, else the same with the constants of its kind; {k_Y}
Y_X = clip(1.05 - 0.01 * m_n, 0.8, 1)^(1 - k) if the steel is case-hardened, else the same with
    the constants of its kind; {k_Y}
M = table value for the material's kind and peening; for hardened steel it may fall with Y_S
M_static = table value for the material's kind and peening
r_M = the line load on the other flank over that on this one
Y_M = 1 / (1 + 1.2 * r_M * (1 - M_static) / (1 + M_static)) if r_M is listed, else 1
sigma_FG = sigma_Flim * Y_ST * Y_NT_static * Y_deltarelT_static * Y_M * f_R if the check is static,
    else sigma_Flim * Y_ST * Y_NT * Y_deltarelT * Y_RrelT * Y_X * Y_M * f_R; {limit}
sigma_FP = sigma_FG / required
sigma_Flim = table value for the material's kind, quality and core, linear in its hardness
safety = sigma_FG / sigma_F if sigma_F is listed, else sigma_HG / sigma_H
"""

_TOLERANCES = {
    2019: """
f_pT = (0.001 * d + 0.4 * m_n + 5) * sqrt(2)^(accuracy - 5); rounded
f_falpha = (0.55 * m_n + 5) * sqrt(2)^(accuracy - 5); rounded
f_Hbeta = (0.05 * sqrt(d) + 0.35 * sqrt(face_width / helices) + 4) * sqrt(2)^(accuracy - 5); rounded
""",
    2006: """
f_pT = (0.3 * (m_n' + 0.4 * sqrt(d')) + 4) * sqrt(2)^(accuracy - 5); {ranges}
f_falpha = (2.5 * sqrt(m_n') + 0.17 * sqrt(d') + 0.5) * sqrt(2)^(accuracy - 5); {ranges}
f_Hbeta = (0.07 * sqrt(d') + 0.45 * sqrt(b') + 3) * sqrt(2)^(accuracy - 5); {ranges}
""",
}

_POSITION = (
    "k = as on the standard's own curve if {0}_NT is given or {0}_NT_static is given or "
    "{0}_NT_at_1e10 is given, else max(ln({0}_NT) / ln({0}_NT_static), 0)"
)
_SHARED = {
    "ranges": "rounded; a prime marks the geometric mean of the size's range",
    "run_in": "a share of it by each material's kind, capped by v, as the mean of both",
    "K_Hbeta": "1 + r if r < 1, else 2 * sqrt(r); r = F_betay * c_gamma_beta / (2 * w * K_V)",
    "K_alpha": "K = eps_gamma / 2 * (0.9 + q) if eps_gamma <= 2, else 0.9 + q * sqrt(2 - 2 / "
    "eps_gamma); q = 0.4 * c_gamma_alpha * (f - y_alpha) / (w * K_V * K_Hbeta); f = f_max / 2 if "
    "relief_suits_load, else f_max; f_max = max(f_pb, f_falpha1, f_falpha2)",
    "C": "C = 0.83 if S < 850, else 0.91 if S > 1200, else S / 4375 + 0.6357; "
    "S = min(sigma_Hlim1, sigma_Hlim2)",
    "rho": "rho = d_b1 * tan(alpha_wt) / 2 * u / (u + 1)",
    "k_Z": _POSITION.format("Z"),
    "k_Y": _POSITION.format("Y"),
    "limit": "f_R = 1 if not listed; at most the static strength",
}
_K_V = (
    'a curve over v * z_1, by w and the class, if dynamic_method = "C", else {0} if N <= N_S, '
    "else max(R + (S - R) * clip((N - 1.15) / 0.35, 0, 1), 1); R = 1 + 0.32 * B_p + C_v2 * B_f + "
    "C_v4 * B_k; S = {1}; C_v2 = 0.34 if eps_gamma <= 2, else 0.57 / (eps_gamma - 0.3); "
    "C_v3 = 0.23 if eps_gamma <= 2, else 0.096 / (eps_gamma - 1.56); "
    "C_v4 = 0.9 if eps_gamma <= 2, else (0.57 - 0.05 * eps_gamma) / (eps_gamma - 1.44); "
    "C_v6 = 0.47 if eps_gamma <= 2, else 0.12 / (eps_gamma - 1.74); "
    "C_v7 = 0.875 + 0.125 * sin(180 * clip(eps_gamma, 1.5, 2.5))"
)
_SLOW, _FAST = "1 + N * (0.32 * B_p + C_v2 * B_f + C_v3 * B_k)", "0.47 * B_p + C_v6 * B_f + C_v7"
_M = (
    "M = max(sqrt(rho_C / rho_B), 1); rho_C = g * u / (u + 1)^2; rho_B = q * (1 - q / g); "
    "g = d_b1 * (u + 1) * tan(alpha_wt) / 2; q = sqrt(d_Nf^2 - d_b^2) / 2 + (eps_alpha - n) * pi "
    "* d_b / z; n = 1 if eps_alpha <= 2, else 2"
)
_BY_EDITION = {
    2019: {
        "K_V": _K_V.format(f"min({_SLOW}, 2)", f"min({_FAST}, 2)"),
        "Z_B": "M if eps_beta = 0, else M + eps_beta * (sqrt(f_ZCa) - M) if eps_beta < 1, else "
        f"sqrt(f_ZCa); {_M}",
        "relief": "sum of a tip's and the mate's root relief",
        "f": "max(f_pb, f_falpha1, f_falpha2)",
        "nodular": "a line in HB if nodular iron meets a hardened mate, else ",
        "shift": "x_E",
        "f_eps": " * f_eps",
        "cos": " / cos(min(beta, 30))^3",
    },
    2006: {
        "K_V": _K_V.format(_SLOW, _FAST),
        "Z_B": f"M + eps_beta * (1 - M) if eps_beta < 1, else 1; {_M}",
        "relief": "tip relief",
        "f": "f_pb",
        "nodular": "",
        "shift": "x (x_E if thinned by over 0.05 modules)",
        "f_eps": "",
        "cos": "",
    },
}


def equations(edition: int) -> dict[str, str]:
    text = "".join((_GEOMETRY, _TOLERANCES[edition], _LOADS, _FLANK, _ROOT))
    lines = text.format(**_SHARED, **_BY_EDITION[edition]).replace("\n    ", " ").splitlines()
    return {line.partition(" ")[0]: line for line in lines if line}
