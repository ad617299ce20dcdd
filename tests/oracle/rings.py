"""A monopole on the axis of concentric isotropic solids and fluids, by the Fourier transform in z.

A state is (ur, uz, srz, srr), of which the second and third go with sin kz and the others with
cos kz. Arrays of waves are indexed by the state, the wavenumber and the wave.
"""
import numpy as np
from scipy import special

from .quadrature import amplitudes, wavenumbers

UR, UZ, SRZ, SRR = range(4)


def bessel(x, r, start, grows):
    """I0(xr) or K0(xr) and its slope, scaled so that they cannot overflow on the way from start."""
    if grows:
        scale = np.exp(x.real * (r - start))
        return special.ive(0, x * r) * scale, x * special.ive(1, x * r) * scale
    scale = np.exp(-x * (r - start))
    return special.kve(0, x * r) * scale, -x * special.kve(1, x * r) * scale


def waves(c, k, s, r, start, grows):
    """The P wave, whose displacement is the gradient of a potential, and in a solid the S wave."""
    inertia, mu, r = c.density * s * s, c.c44, max(r, 1e-12)
    f, slope = bessel(np.sqrt(k * k + inertia / c.c11), r, start, grows)
    found = [[slope, -k * f, -2 * mu * k * slope, inertia * f + 2 * mu * (k * k * f - slope / r)]]
    if mu:
        q = np.sqrt(k * k + inertia / mu)
        f, slope = bessel(q, r, start, grows)
        found.append([slope, -q * q * f / k, -mu * (k + q * q / k) * slope,
                      2 * mu * (q * q * f - slope / r)])
    return np.array(found).transpose(1, 2, 0)


def respond(s, rings, points, effort):
    """The displacement at each (r, z) from the source, and in a fluid the pressure. `rings` has
    (stiffness, outer radius) pairs, from a fluid at the axis out to infinity."""
    k, weights = wavenumbers(s, [c for c, _ in rings], max(r + abs(z) for r, z in points),
                             min(max(abs(z), rings[0][1]) for _, z in points), effort)
    edges, core = [0] + [outer for _, outer in rings], rings[0][0]

    def states(j, r):
        return np.concatenate([waves(rings[j][0], k, s, r, start, grows) for start, grows in
                               ((edges[j], False), (edges[j + 1], True)) if 0 < start < np.inf], 2)

    incident = waves(core, k, s, edges[1], 0, False)[:, :, 0] * -2 / (np.pi * core.density * s * s)
    conditions, sizes = [], [1]
    for j in range(1, len(rings)):
        inner, outer = states(j - 1, edges[j]), states(j, edges[j])
        sizes.append(outer.shape[2])
        solids = sum(c.c44 != 0 for c, _ in rings[j - 1:j + 1])
        conditions += [([(j - 1, -inner[row]), (j, outer[row])], incident[row] if j == 1 else 0)
                       for row in [UR, SRR, SRZ, UZ][:2 + solids]]
    found = amplitudes(sizes, conditions)
    for r, z in points:
        j = sum(r > outer for _, outer in rings)
        state = (states(j, r) * found[j]).sum(axis=2) * weights
        own = {"ur": state[UR] @ np.cos(k * z), "uz": state[UZ] @ np.sin(k * z)}
        if rings[j][0].c44 == 0:
            own["p"] = -state[SRR] @ np.cos(k * z)
        if j == 0:
            distance, wavenumber = np.hypot(r, z), s * np.sqrt(core.density / core.c11)
            direct = np.exp(-wavenumber * distance) / distance
            outward = direct * (wavenumber + 1 / distance) / (core.density * s * s * distance)
            own = {"ur": own["ur"] + outward * r, "uz": own["uz"] + outward * z,
                   "p": own["p"] + direct}
        yield own
