"""Integrals over wavenumber, and the way back from the Laplace variable to time."""
import numpy as np
from scipy import special


def wavenumbers(s, media, reach, nearest, effort, bends=False):
    """Gauss points and weights for a kernel that oscillates as it does at distances from `nearest`
    to `reach`. They are close where the poles are, and a smooth taper ends the integral."""
    speeds = [abs(c / (m.density or 1)) ** 0.5 for m in media for c in (m.c11, m.c44) if c]
    last_pole = 2 * abs(s) / min(speeds)
    end = max(120 * effort / nearest, 4 * effort * last_pole)
    if bends or any(m.c44 == 0 for m in media):  # plates and cracks guide very slow waves
        last_pole *= 30
    edges = [0.0]
    while edges[-1] < end:
        k = edges[-1]
        width = s.real * max(k / abs(s), 1 / max(speeds)) if k < last_pole else 0.4 * k
        width = width or 1e-3 / reach  # a static load has no pole to start from
        edges.append(k + min(width, 4 / reach))
    x, w = np.polynomial.legendre.leggauss(6)
    half = np.diff(edges)[:, None] / 2
    k = (np.array(edges[:-1])[:, None] + half * (1 + x)).ravel()
    return k, (half * w).ravel() * special.erfc(10 * (k / end - 0.62)) / 2


def amplitudes(sizes, conditions):
    """Solves for the waves in each of several pieces, at every wavenumber.

    Piece j has sizes[j] waves. A condition is (terms, value): the sum over its terms (j, row) of
    row times the amplitudes of piece j has that value.
    """
    starts, count = np.cumsum([0, *sizes]), len(conditions[0][0][0][1])
    matrix = np.zeros((count, starts[-1], starts[-1]), complex)
    right = np.zeros((count, starts[-1], 1), complex)
    for i, (terms, value) in enumerate(conditions):
        right[:, i, 0] = value
        for j, row in terms:
            matrix[:, i, starts[j]:starts[j + 1]] += row
    scale = abs(matrix).max(axis=2, keepdims=True)
    return np.split(np.linalg.solve(matrix / scale, right / scale)[:, :, 0], starts[1:-1], axis=1)


def to_time(transfer, spectrum, times, band, effort):
    """A damped Fourier sum of transfer(s) times spectrum(s), up to `band` hertz."""
    period = 2.2 * effort * times[-1]
    count = int(band * effort * period) + 1
    s = (9 * effort + 2j * np.pi * np.arange(count)) / period
    weights = spectrum(s) * np.where(s.imag > 0, 2, 1) / period
    # A sharp end of the band would ring, and undoing the damping would magnify that.
    weights *= special.erfc(16 * (np.arange(count) / count - 0.8)) / 2
    return (np.exp(np.outer(times, s)) * weights @ np.array([transfer(x) for x in s])).real
