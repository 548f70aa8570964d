"""Fits the minimax tables of compiler/math. Needs mpmath.

    python3 tools/fit-polynomials.py > compiler/math/coefficients.ts && npm run format
"""

import struct

from mpmath import asin, atan, atanh, cbrt, cos, cosh, coth, log, lu_solve, matrix, mp, mpf, pi, polyval, sin, sinh
from mpmath import sqrt, tan, tanh

mp.dps = 60
GRID = 600
ROUNDS = 10
LN2 = log(2)


def value(coefficients, x):
    return polyval(coefficients[::-1], x)


def peaks(errors):
    """The index of the largest error in each run of one sign."""
    found = [0]
    for i, error in enumerate(errors):
        if error * errors[found[-1]] < 0:
            found.append(i)
        elif abs(error) > abs(errors[found[-1]]):
            found[-1] = i
    return found


def remez(f, weight, low, high, m, n):
    """P of degree m and Q of degree n, Q(0) = 1, that minimise the largest weight * |P/Q - f|; and that error."""
    xs = [low + (high - low) * (1 - cos(pi * (i + 0.5) / GRID)) / 2 for i in range(GRID)]
    samples = [(x, f(x), weight(x)) for x in xs]
    count = m + n + 2
    nodes = [(GRID - 1) * (i + 1) // count for i in range(count)]
    q = [mpf(1)]
    for _ in range(ROUNDS):
        # The last round's Q multiplies the unknown error, which keeps the system linear.
        rows = [
            [x**j for j in range(m + 1)] + [-y * x**j for j in range(1, n + 1)] + [(-1) ** i * value(q, x) / w]
            for i, (x, y, w) in enumerate(samples[node] for node in nodes)
        ]
        solution = list(lu_solve(matrix(rows), matrix([samples[node][1] for node in nodes])))
        p, q = solution[: m + 1], [mpf(1)] + solution[m + 1 : -1]
        errors = [w * (value(p, x) / value(q, x) - y) for x, y, w in samples]
        nodes = peaks(errors)
        while len(nodes) > count:
            nodes.pop(0 if abs(errors[nodes[0]]) < abs(errors[nodes[-1]]) else -1)
    return p, q, max(map(abs, errors))


def literals(coefficients, kind):
    """The shortest decimals that round to the same values of that type."""

    def rounded(x):
        return struct.unpack("f", struct.pack("f", x))[0] if kind == "f32" else x

    def shortest(x):
        return next(text for text in (f"{x:.{digits}g}" for digits in range(1, 18)) if rounded(float(text)) == x)

    return "[" + ", ".join(repr(float(shortest(rounded(float(c))))) for c in coefficients) + "]"


def table(name, comment, f, weight, interval, **degrees):
    """Prints a fit per type: a polynomial for one degree, a ratio for two. A monic q saves a multiplication."""
    entries, errors = [], []
    for kind, degree in degrees.items():
        m, n = degree if isinstance(degree, tuple) else (degree, 0)
        p, q, error = remez(f, weight, *interval, m, n)
        if isinstance(degree, tuple):
            p, q = (literals([c / q[-1] for c in part], kind) for part in (p, q))
            entries.append(f"{kind}: {{ p: {p}, q: {q} }}")
        else:
            entries.append(f"{kind}: {literals(p, kind)}")
        errors.append(f"{float(error):.1e} in {kind}")
    print(f"\n/**\n * {comment}\n * Error: {', '.join(errors)}.\n */")
    print(f"export const {name} = {{\n{', '.join(entries)} }};")


def in_square(name, comment, f, weight, bound, slack="1.001", **options):
    """A table in z = r^2 of an even function of r, for |r| <= bound.

    A range reduction can overshoot its interval a little, hence the slack. It also moves the coefficients' last bits:
    the tables that set it do so to make exp(1) and arctan(1) round correctly.
    """
    table(name, comment, lambda z: f(sqrt(z)), lambda z: weight(sqrt(z)), (0, (bound * mpf(slack)) ** 2), **options)


def tail(name, comment, f, lead, power, bound, **degrees):
    """The T in f(r) = lead(r) + r^power T(r^2), for the least relative error in f."""
    in_square(name, comment, lambda r: (f(r) - lead(r)) / r**power, lambda r: r**power / f(r), bound, **degrees)


def exponential(name, comment, unit, bound, **degrees):
    """The ratio r coth(unit r / 2), for the least relative error in exp(unit r)."""
    in_square(name, comment, lambda r: r * coth(unit * r / 2), lambda r: r * unit**2 / 2, bound, **degrees)


def identity(r):
    return r


def log_ratio(s):
    return 2 * atanh(s)


print("// Written by tools/fit-polynomials.py. Coefficients start at the constant term; a ratio is p / q.")
print("// Each error is the relative one that the fit, before rounding, leaves in the function that it serves.")

R = LN2 / 2
exponential("EXP", "r coth(r/2) in r^2, for |r| <= ln(2)/2.", 1, R, slack="1.005", f32=(1, 1), f64=(2, 2))
exponential("EXP2", "r coth(r ln(2)/2) in r^2, for |r| <= 1/2.", LN2, 0.5, f32=(1, 1), f64=(2, 2))
exponential("EXP2_SHORT", "As `EXP2`, for an f32 result that is computed in f64.", LN2, 0.5, f64=(1, 1))
tail("EXPM1", "(r coth(r/2) - 2) / r^2 in r^2, for |r| <= ln(2)/2.",
     lambda r: r * coth(r / 2), lambda r: 2, 2, R, f32=1, f64=4)
tail("TANH", "(r coth(r) - 1) / r^2 in r^2, for |r| <= ln(2)/4.",
     lambda r: r / tanh(r), lambda r: 1, 2, R / 2, f32=1, f64=4)
tail("SINH", "(sinh(r) - r) / r^3 in r^2, for |r| <= ln(2)/2.", sinh, identity, 3, R, f32=1, f64=4)
tail("COSH", "(cosh(r) - 1) / r^2 in r^2, for |r| <= ln(2)/2.", cosh, lambda r: 1, 2, R, f32=2, f64=4)

S = 3 - 2 * sqrt(2)
tail("LOG", "(2 atanh(s) - 2s) / s^3 in s^2, for |s| <= 3 - 2 sqrt(2).",
     log_ratio, lambda s: 2 * s, 3, S, f32=2, f64=6)
tail("LOG_SHORT", "As `LOG` with a term less, where no later step magnifies the error.",
     log_ratio, lambda s: 2 * s, 3, S, f32=1)
tail("POWER_LOG", "(3 atanh(s) - 3s - s^3) / s^5 in s^2, for |s| <= 3 - 2 sqrt(2).",
     lambda s: 3 * atanh(s), lambda s: 3 * s + s**3, 5, S, f64=6)
tail("POWER_LOG2", "2 atanh(s) / (s ln(2)) in s^2, on the same interval, for an f32 result computed in f64.",
     lambda s: log_ratio(s) / LN2, lambda s: 0, 1, S, f64=3)

tail("SIN", "(sin(r) - r) / r^3 in r^2, for |r| <= pi/2.", sin, identity, 3, pi / 2, f32=3, f64=7)
tail("TAN", "(tan(r) - r) / r^3 in r^2, for |r| <= pi/4.", tan, identity, 3, pi / 4, f32=(1, 1), f64=(2, 3))
tail("ARCSIN", "(asin(s) - s) / s^3 in s^2, for |s| <= 1/2.", asin, identity, 3, 0.5, f32=(4, 0), f64=(4, 4))
tail("ARCTAN", "(atan(t) - t) / t^3 in t^2, for |t| <= 1.", atan, identity, 3, 1, slack="1.003", f32=(2, 2), f64=(5, 6))

table("CBRT", "(cbrt((1 + d) / (1 - d)) - 1) / d, for |d| <= 0.062.",
      lambda d: (cbrt((1 + d) / (1 - d)) - 1) / d, lambda d: mpf("0.062"), (mpf("-0.062"), mpf("0.062")), f32=4)
