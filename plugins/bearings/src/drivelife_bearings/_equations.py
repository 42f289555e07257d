"""How each symbol is computed. An indented line continues the one before."""

_TEXT = """
alpha = the angle at which the standard's load factors equal the stated Y2, Y1 or e
C = C_row * i^0.7 if it has balls, else C_row * i^(7 / 9); {row}
C0 = C0_row * i; {row}
Cu = Cu_row * i if it is stated, else C0 / 22 * min(100 / D_pw, 1)^0.5 if it has balls,
    else C0 / 8.2 * min(100 / D_pw, 1)^0.3; {row}
D_pw = (bore + outside_diameter) / 2
n = the speed of its shaft less that of its seat in this bin, as a magnitude
F_r = the radial reaction to all forces on the shaft in this bin, or the bearing's own stated load
F_ae = the axial reaction of this bearing less those of the opposed ones, in this bin
F_ind = k_ind * F_r / Y2; Y2 is the factor Y above e
F_ind_opposite = the sum of F_ind of the opposed bearings
F_a = max(F_ind, F_ind_opposite + F_ae, F_p) if F_ae is listed, else the axial reaction in this
    bin, or the stated load; F_ind = 0 if not listed; F_p = the load at which both rows yield as
    far as under F_0 alone, by iteration, if F_0 is listed, else 0
e = table value for the kind, by alpha or f0 * F_a / C0; with a stated Y, where both lines of P meet
X = from the catalogue's factors, or else the table by kind, rows, alpha and f0 * F_a / C0; of the
    lines below and above e, the one with the larger P
Y = from the catalogue's factors, or else the table by kind, rows, alpha and f0 * F_a / C0; of the
    lines below and above e, the one with the larger P
P = X * F_r + Y * F_a
p = 3 if it has balls, else 10 / 3
P_m = (sum(N * P^p) / sum(N))^(1 / p); N is each bin's revolutions
n_m = sum(N) / (60 * L_req); N is each bin's revolutions
L10 = (C / P_m)^p
L10h = 1e6 * L10 / (60 * n_m) if n_m > 0, else unlimited
a_1 = table value for the reliability R; between and beyond its points it follows
    0.05 + 0.95 * (ln(R) / ln(0.9))^(2 / 3)
nu = 10^(10^(A + (B - A) * ln((theta + 273.15) / 313.15) / ln(373.15 / 313.15))) - 0.7;
    A = lg(lg(viscosity_40 + 0.7)); B = lg(lg(viscosity_100 + 0.7))
nu_1 = 45000 * n^-0.83 / sqrt(D_pw) if n < 1000, else 4500 / sqrt(n * D_pw)
kappa = nu / nu_1
e_C = min(c_1 * min(kappa, 4)^0.68 * D_pw^0.55, 1) * max(1 - c_2 / D_pw^(1 / 3), 0) if the
    lubrication is stated, else the low end of the table by cleanliness and D_pw; c_1 and c_2 are
    tabulated by lubrication and level
a_ISO = at most 1, with what is not stated at its best, if a fact is missing, else 0.1
    if kappa < 0.1, else min(0.1 * max(1 - A, 0.1)^-w, 50);
    A = max(2.5671 - c / k^m, 0)^0.83 * x^(1 / 3) if it has balls,
    else max(1.5859 - c / k^m, 0) * x^0.4; w = 9.3 if it has balls, else 9.185;
    k = min(kappa, 4); x = e_C * Cu / P; m = 0.054381 if kappa < 0.4, else 0.19087 if kappa < 1,
    else 0.071739; c = c_b if it has balls, else c_r; c_b = 2.2649 if kappa < 0.4, else 1.9987;
    c_r = 1.3993 if kappa < 0.4, else 1.2348; a thrust bearing has x / 3
    (rollers: x / 2.5); ep_additives may raise it to its value at kappa = 1, up to 3
a_ISO_m = Lnmh / (a_1 * L10h)
D_thin = the damage of the bins with kappa < 0.1 over that of all bins
Lnh = a_1 * L10h
Lnmh = L_req / sum(N / (1e6 * a_1 * a_ISO * (C / P)^p)); N is each bin's revolutions
F_s = the preload that the shaft's floating bearings state; it adds to the axial reaction
F_0 = the preload that either bearing of the pair states
psi = the slope of the shaft's elastic line at the bearing, in this bin
X0 = table value for the kind, rows and alpha; 1 without thrust
Y0 = table value for the kind, rows and alpha, or twice a stated single row's; 0 without thrust
P0 = max(X0 * F_r + Y0 * F_a, F_r)
S0 = C0 / P0
safety = Lnmh / L_req if Lnmh is listed, else Lnh / L_req if Lnh is listed, else S0; loads and
    factors are those of the worst bin, and lives those of all bins
""".format(row="of a self-aligning bearing, two rows count as one")

EQUATIONS = {e.partition(" ")[0]: e for e in _TEXT.replace("\n    ", " ").strip().splitlines()}
