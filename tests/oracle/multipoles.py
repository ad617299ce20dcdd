"""A ring of monopoles of any azimuthal order among concentric isotropic solids and fluids.

Fields go as exp(ikz). A state is (ur, srr, srt, srz, ut, uz), of which srt and ut go with sin nθ
and the others with cos nθ. Arrays of waves are indexed by the state, the wavenumber and the wave.
"""
import numpy as np
from scipy import special

from .quadrature import amplitudes, wavenumbers

UR, SRR = 0, 1


def bessel(n, x, r, start, grows):
    """I_n(xr) or K_n(xr) with its first two slopes, over about its size at `start`."""
    scaled, sign = (special.ive, 1) if grows else (special.kve, -1)
    factor = np.exp((x.real if grows else -x) * (r - start)) / abs(scaled(n, x * start))
    f = scaled(n, x * r) * factor
    slope = n * f / r + sign * x * scaled(n + 1, x * r) * factor
    return f, slope, (x * x + (n / r) ** 2) * f - slope / r


def waves(c, n, k, s, r, start, grows):
    """The gradient of a potential; and in a solid the curl of a vertical one, and that's curl."""
    inertia, mu, ik = c.density * s * s, c.c44, 1j * k

    def state(ur, ut, uz, dur, dut, duz, dilatation=0):
        return np.array([ur, (c.c11 - 2 * mu) * dilatation + 2 * mu * dur,
                         mu * (dut - (ut + n * ur) / r), mu * (duz + ik * ur), ut, uz])

    f, df, ddf = bessel(n, np.sqrt(k * k + inertia / c.c11), r, start, grows)
    turn = n * (df - f / r) / r
    found = [state(df, -n * f / r, ik * f, ddf, -turn, ik * df, inertia / c.c11 * f)]
    if mu:
        squared = k * k + inertia / mu
        f, df, ddf = bessel(n, np.sqrt(squared), r, start, grows)
        turn = n * (df - f / r) / r
        found += [state(n * f / r, -df, 0 * f, turn, -ddf, 0 * f),
                  r * state(ik * df, -ik * n * f / r, -squared * f, ik * ddf, -ik * turn,
                            -squared * df)]
        found[-1] *= start / r
    return np.stack(found, axis=2)


def pressures(s, rings, n, radius, points, effort):
    """The factor of cos nθ at each (r, z) in a fluid, from a ring of unit strength at `radius`.
    `rings` has (stiffness, outer radius) pairs, from the axis out to infinity."""
    host = sum(radius > outer for _, outer in rings)
    rings = [*rings[:host], (rings[host][0], radius), *rings[host:]]
    edges = [0] + [outer for _, outer in rings]
    k, weights = wavenumbers(s, [c for c, _ in rings], max(abs(z) for _, z in points),
                             min(abs(z) for _, z in points), effort)

    def states(j, r):
        return np.concatenate([
            waves(rings[j][0], n, k, s, max(r, 1e-9), start, grows) for start, grows in
            ((edges[j], False), (edges[j + 1], True)) if 0 < start < np.inf], axis=2)

    conditions, sizes = [], [1 + 2 * bool(rings[0][0].c44)]
    for j in range(1, len(rings)):
        inner, outer = states(j - 1, edges[j]), states(j, edges[j])
        sizes.append(outer.shape[2])
        solids = sum(c.c44 != 0 for c, _ in rings[j - 1:j + 1])
        jump = 2 / (radius * rings[j][0].density * s * s) if j == host + 1 else 0
        conditions += [([(j - 1, -inner[row]), (j, outer[row])], jump * (row == UR))
                       for row in range(2 + 2 * solids)]
    found = amplitudes(sizes, conditions)
    within = [sum(r > outer for _, outer in rings) for r, _ in points]
    return np.array([-(states(j, r)[SRR] * found[j]).sum(axis=1) @ (weights * np.cos(k * z))
                     for j, (r, z) in zip(within, points)]) / np.pi
