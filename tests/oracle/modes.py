"""Rayleigh's and Love's modes of elastic layers, as the eigenvalues of Kausel's thin-layer method.

Nothing is searched for, so no root can be skipped. A layer is (thickness, cp, cs, density).
"""
import numpy as np
from numpy.polynomial import legendre

DEGREE = 9
NODES = np.concatenate([[-1], legendre.Legendre.basis(DEGREE).deriv().roots(), [1]])
WEIGHTS = 2 / (DEGREE * (DEGREE + 1) * legendre.Legendre.basis(DEGREE)(NODES) ** 2)
SLOPES = np.transpose([legendre.Legendre.basis(k).deriv()(NODES) for k in range(DEGREE + 1)]
                      ) @ np.linalg.inv(legendre.legvander(NODES, DEGREE))


def elements(layers, hertz):
    """Those of the half-space grow, until a mode that is 0.1% from leaking has faded."""
    slowest = min(layer[2] for layer in layers)
    for thickness, *material in layers[:-1]:
        count = int(np.ceil(thickness * hertz / slowest / 0.7))
        yield from [(thickness / count, *material)] * count
    size = 0.5 * slowest / hertz
    while size < 60 * layers[-1][2] / hertz:
        yield (size, *layers[-1][1:])
        size *= 3


def phase_speeds(layers, hertz, wave):
    parts = list(elements(layers, hertz))
    size = DEGREE * len(parts) + 1
    mass, p_mass, s_mass, p_stiff, s_stiff, mixed = np.zeros((6, size, size))
    for k, (h, cp, cs, density) in enumerate(parts):
        own, w = np.s_[DEGREE * k:DEGREE * (k + 1) + 1], np.diag(WEIGHTS)
        p, s, stiff = density * cp ** 2, density * cs ** 2, SLOPES.T @ w @ SLOPES * 2 / h
        for whole, part in ((mass, density * w * h / 2), (p_mass, p * w * h / 2),
                            (s_mass, s * w * h / 2), (p_stiff, p * stiff), (s_stiff, s * stiff),
                            (mixed, (p - 2 * s) * w @ SLOPES - s * SLOPES.T @ w)):
            whole[own, own] += part
    mass, p_mass, s_mass, p_stiff, s_stiff, mixed = (  # the bottom is fixed
        whole[:-1, :-1] for whole in (mass, p_mass, s_mass, p_stiff, s_stiff, mixed))
    omega = 2 * np.pi * hertz
    across, down = s_stiff - omega ** 2 * mass, p_stiff - omega ** 2 * mass
    # With k·uz for an unknown, the problem is linear in k².
    left, right = (s_mass, across) if wave == "love" else (
        np.block([[p_mass, 0 * mass], [mixed.T, s_mass]]),
        np.block([[across, mixed], [0 * mass, down]]))
    scale = np.diag(left)[:, None]
    squares = np.linalg.eigvals(-np.linalg.solve(left / scale, right / scale))
    real = squares.real[(abs(squares.imag) < 1e-9 * squares.real)]
    speeds = np.sort(omega / np.sqrt(real))
    return speeds[speeds < layers[-1][2]]
