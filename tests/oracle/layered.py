"""A source among flat layers of fluids and transversely isotropic solids, by the Hankel transform
or, in plane strain, the Fourier transform.

A state is (ur, uz, srz, szz), of which the first and third go with J1 or the sine, and the others
with J0 or the cosine. Arrays of waves are indexed by the state, the wavenumber and the wave.
"""
from collections import namedtuple

import numpy as np
from scipy import special

from .quadrature import amplitudes, wavenumbers

UR, UZ, SRZ, SZZ = range(4)
Source = namedtuple("Source", "z radius force moment monopole")


def solid_waves(c, k, s):
    """The exponents ν, and the states of the waves exp(νz), which go down."""
    inertia = c.density * s * s
    if s and np.isclose(c.c11, c.c33) and np.isclose(c.c13, c.c11 - 2 * c.c44):
        nu = np.sqrt(k * k + inertia / np.array([c.c11, c.c44]))
        u, w = np.hstack([-k, nu[:, 1:]]), np.hstack([nu[:, :1], -k])
    else:
        radial, vertical = c.c11 * k * k + inertia, c.c44 * k * k + inertia
        b = c.c44 * vertical + c.c33 * radial - (c.c13 + c.c44) ** 2 * k * k
        root = np.sqrt(b * b - 4 * c.c33 * c.c44 * radial * vertical) * [1, -1]
        nu = np.sqrt((b + root) / (2 * c.c33 * c.c44))
        first, second = c.c44 * nu * nu - radial, c.c33 * nu * nu - vertical
        coupling, sounder = (c.c13 + c.c44) * k * nu, abs(first) > abs(second)
        u, w = np.where(sounder, coupling, second), np.where(sounder, first, -coupling)
    return nu, np.array([u, w, c.c44 * (nu * u - k * w), c.c13 * k * u + c.c33 * nu * w])


def fluid_waves(c, k, s):
    nu = np.sqrt(k * k + c.density * s * s / c.c11)
    return nu, np.array([k, -nu, 0 * nu, 0 * nu - c.density * s * s])


class Piece:
    """A layer, or its part above or below the source. An open end is infinite."""

    def __init__(self, c, top, bottom, bond, k, s):
        self.c, self.top, self.bottom, self.solid = c, top, bottom, bool(c.c44)
        self.bond = bond  # of its underside; None if welded
        self.nu, down = (solid_waves if self.solid else fluid_waves)(c, k[:, None], s)
        down = down / abs(down[:2]).max(axis=0)
        up = down * np.array([1, -1, -1, 1])[:, None, None]
        self.waves = [x for x in ((down, top), (up, bottom)) if np.isfinite(x[1])]

    def states(self, z):
        return np.concatenate([wave * np.exp(-self.nu * abs(z - start))
                               for wave, start in self.waves], axis=2)


def cut(stack, level, open_top, bottom):
    """(layer, top, bottom) of each piece, where `stack` has (stiffness, thickness) pairs."""
    edges = [np.inf if open_top else 0, *-np.cumsum([thickness for _, thickness in stack])]
    edges[-1] = -np.inf if bottom == "absorbing" else edges[-1]
    for index, (top, low) in enumerate(zip(edges, edges[1:])):
        inside = [level] * bool(low + 1e-12 < level < top - 1e-12)
        yield from ((index, a, b) for a, b in zip([top, *inside], [*inside, low]))


def pieces_of(s, k, stack, bonds, level, open_top, bottom):
    layout = list(cut(stack, level, open_top, bottom))
    below = [layer for layer, _, _ in layout[1:]] + [None]
    return layout, [Piece(stack[layer][0], top, low, bonds[layer] if layer != under else None, k, s)
                    for (layer, top, low), under in zip(layout, below)]


def piece_at(layout, layer, z):
    return next(j for j, (own, _, low) in enumerate(layout) if own == layer and z >= low - 1e-9)


def jumps_of(source, c, k, s, plane):
    """The state above the source less that below it."""
    x = k * source.radius
    spread = 1 if not source.radius else np.sin(x) / x if plane else 2 * special.j1(x) / x
    volume = source.monopole and 4 * np.pi * source.monopole / (c.density * s * s)
    return {UR: 0, UZ: source.moment / c.c33 + volume,
            SRZ: source.moment * k * (c.c13 / c.c33 - 1), SZZ: source.force * spread}


def conditions_of(pieces, level, jumps_in, bottom):
    """jumps_in(stiffness) gives the jumps at the source's level."""
    for j, piece in enumerate(pieces):
        if not np.isfinite(piece.top):
            continue
        sides = [(j, -piece.states(piece.top))]
        sides += [(j - 1, pieces[j - 1].states(piece.top))] if j else []
        solids = sum(pieces[i].solid for i, _ in sides)
        jumps = jumps_in(piece.c)
        bond = pieces[j - 1].bond if solids == 2 else None
        if bond is not None:
            yield [(i, bond * states[UR] - (i < j) * states[SRZ]) for i, states in sides], 0
        welded = solids == 2 and bond is None
        for row in [UR] * welded + [UZ] * (j > 0) + [SRZ] * (solids > 0) + [SZZ]:
            yield ([(i, states[row]) for i, states in sides],
                   jumps[row] if abs(piece.top - level) < 1e-12 else 0)
    last = pieces[-1]
    held = {"absorbing": [], "fixed": [UZ, UR], "free": [SZZ, SRZ]}[bottom]
    for row in held[:1 + last.solid]:
        yield [(len(pieces) - 1, last.states(last.bottom)[row])], 0


def quantities_at(c, r, k, even, odd, state, plane):
    found = {"ur": state[UR] @ odd, "uz": state[UZ] @ even, "srz": state[SRZ] @ odd,
             "szz": state[SZZ] @ even}
    areal = k * state[UR] @ even
    found["ett"] = 0 if plane else found["ur"] / r if r else areal / 2
    found["err"], found["ezz"] = areal - found["ett"], (found["szz"] - c.c13 * areal) / c.c33
    for stress, strain in ("srr", "ett"), ("stt", "err"):
        found[stress] = c.c11 * areal - 2 * c.c66 * found[strain] + c.c13 * found["ezz"]
    found["erz"] = found["srz"] / (2 * c.c44) if c.c44 else 0
    found["p"] = -(found["srr"] + found["stt"] + found["szz"]) / 3
    return found


def respond(s, stack, bonds, open_top, bottom, plane, source, points, effort):
    """The quantities at each point (r, z, its layer)."""
    reach = max(r + abs(z - source.z) for r, z, _ in points) + source.radius
    nearest = min(max(abs(r - source.radius), 4 * abs(z - source.z)) for r, z, _ in points)
    k, weights = wavenumbers(s, [c for c, _ in stack], reach, nearest, effort, bottom == "free")
    weights = weights / np.pi if plane else weights * k / (2 * np.pi)
    layout, pieces = pieces_of(s, k, stack, bonds, source.z, open_top, bottom)
    found = amplitudes([len(p.waves) * p.nu.shape[1] for p in pieces], list(conditions_of(
        pieces, source.z, lambda c: jumps_of(source, c, k, s, plane), bottom)))
    kernels = (np.cos, np.sin) if plane else (special.j0, special.j1)
    for r, z, layer in points:
        j = piece_at(layout, layer, z)
        yield quantities_at(pieces[j].c, r, k, *(f(k * r) * weights for f in kernels),
                            (pieces[j].states(z) * found[j]).sum(axis=2), plane)
