"""A force, a torque or a moment tensor among flat layers, as a sum of plane waves.

Each plane wave has a part in its own vertical plane, which is that of layered.py, and a part
across it, whose state is (displacement, traction). Vectors and tensors are Cartesian.
"""
from collections import namedtuple

import numpy as np
from scipy import special

from . import layered
from .quadrature import amplitudes, wavenumbers

Source = namedtuple("Source", "z radius force torque moment")
HEADINGS = 2 * np.pi * np.arange(12)[:, None] / 12  # the strain of a moment has orders up to 4
ALONG = np.array([np.cos(HEADINGS), np.sin(HEADINGS)])
ACROSS = np.array([-ALONG[1], ALONG[0]])


def across_states(piece, k, s, z):
    """Indexed as layered.py's. A fluid has no such wave."""
    c = piece.c
    if not piece.solid:
        return np.zeros((2, len(k), 0))
    nu = np.sqrt((c.c66 * k * k + c.density * s * s) / c.c44)
    return np.stack([np.array([1 + 0 * nu, sign * c.c44 * nu]) * np.exp(-nu * abs(z - start))
                     for sign, start in ((1, piece.top), (-1, piece.bottom))
                     if np.isfinite(start)], axis=2)


def across_conditions(pieces, level, jumps, bottom, k, s):
    for j, piece in enumerate(pieces):
        sides = [(i, sign * across_states(pieces[i], k, s, piece.top))
                 for i, sign in ((j, -1), (j - 1, 1))
                 if i >= 0 and pieces[i].solid and np.isfinite(piece.top)]
        own = jumps if abs(piece.top - level) < 1e-12 else (0, 0)
        if len(sides) == 2:
            bond = pieces[j - 1].bond
            yield [(i, states[0] if bond is None else bond * states[0] - (i < j) * states[1])
                   for i, states in sides], own[0]
        if sides:
            yield [(i, states[1]) for i, states in sides], own[1]
    if bottom != "absorbing" and pieces[-1].solid:
        yield [(len(pieces) - 1,
                across_states(pieces[-1], k, s, pieces[-1].bottom)[int(bottom == "free")])], 0


def jumps_of(source, c, k):
    """Those of the displacement and the traction, for each heading and wavenumber."""
    x, shape = k * source.radius, (3, len(HEADINGS), len(k))
    moved = np.zeros(shape, complex) + (source.moment[2] / [c.c44, c.c44, c.c33])[:, None, None]
    pulled = np.zeros(shape, complex) - source.force[:, None, None] * (
        2 * special.j1(x) / x if source.radius else 1)
    level = source.moment[:2, :2] - np.eye(2) * source.moment[2, 2] * c.c13 / c.c33
    pulled[:2] += 1j * k * np.tensordot(level, ALONG, 1)
    if source.torque:
        pulled[:2] += 4j * source.torque * ACROSS * special.jv(2, x) / (x * source.radius)
    along, across = ([(way * v[:2]).sum(axis=0) for v in (moved, pulled)]
                     for way in (ALONG, ACROSS))
    return np.array([1j * along[0], moved[2], 1j * along[1], pulled[2]]), np.array(across)


def quantities_at(c, k, weights, place, within, across):
    """Adds up the plane waves at x + iy = place."""
    orders = np.arange(-4, 5)
    kernel = np.exp(1j * orders * (np.angle(place) - HEADINGS)) @ (
        1j ** orders[:, None] * special.jv(orders[:, None], k * abs(place))) * weights
    u, traction = (-1j * within[i] * ALONG + across[j] * ACROSS for i, j in ((0, 0), (2, 1)))
    slope = 1j * k * ALONG[:, None] * u
    found = {name: (value * kernel).sum() for name, value in {
        "ux": u[0], "uy": u[1], "uz": within[1], "sxz": traction[0], "syz": traction[1],
        "szz": within[3], "exx": slope[0, 0], "eyy": slope[1, 1],
        "exy": (slope[0, 1] + slope[1, 0]) / 2}.items()}
    areal = found["exx"] + found["eyy"]
    found.update(ezz=(found["szz"] - c.c13 * areal) / c.c33, sxy=2 * c.c66 * found["exy"])
    for own, other in "xy", "yx":
        found[f"s{own}{own}"] = (c.c11 * areal + c.c13 * found["ezz"]
                                 - 2 * c.c66 * found[f"e{other}{other}"])
        found[f"e{own}z"] = found[f"s{own}z"] / (2 * c.c44) if c.c44 else 0
    return {**found, "p": -(found["sxx"] + found["syy"] + found["szz"]) / 3}


def respond(s, stack, bonds, open_top, bottom, source, points, effort):
    """The quantities at each point (x + iy, z, its layer)."""
    reach = max(abs(at) + abs(z - source.z) for at, z, _ in points) + source.radius
    nearest = min(max(abs(abs(at) - source.radius), 4 * abs(z - source.z)) for at, z, _ in points)
    k, weights = wavenumbers(s, [c for c, _ in stack], reach, nearest, effort, bottom == "free")
    layout, pieces = layered.pieces_of(s, k, stack, bonds, source.z, open_top, bottom)
    host = next(piece.c for piece in pieces if abs(piece.top - source.z) < 1e-12)
    within = [amplitudes([len(p.waves) * p.nu.shape[1] for p in pieces],
                         list(layered.conditions_of(pieces, source.z, lambda _: unit, bottom)))
              for unit in np.eye(4)]
    across = [amplitudes([len(p.waves) * p.solid for p in pieces],
                         list(across_conditions(pieces, source.z, unit, bottom, k, s)))
              for unit in np.eye(2)]
    jumps = jumps_of(source, host, k)
    for place, z, layer in points:
        j = layered.piece_at(layout, layer, z)
        states = [sum((own * found[j]).sum(axis=2)[:, None] * jump for found, jump in zip(*pair))
                  for own, *pair in ((pieces[j].states(z), within, jumps[0]),
                                     (across_states(pieces[j], k, s, z), across, jumps[1]))]
        yield quantities_at(pieces[j].c, k, weights * k / (2 * np.pi * len(HEADINGS)), place,
                            *states)
