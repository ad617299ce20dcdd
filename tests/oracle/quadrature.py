"""Integrals over wavenumber, and the way back from the Laplace variable to time."""
import numpy as np


def wavenumbers(s, slowest, fastest, reach, end):
    """Gauss points and weights up to `end`: close where the poles are, and everywhere close enough
    for a kernel that oscillates as it does at the distance `reach`."""
    edges, last_pole = [0.0], 2 * abs(s) / slowest
    while edges[-1] < end:
        k = edges[-1]
        width = s.real * max(k / abs(s), 1 / fastest) if k < last_pole else 0.4 * k
        edges.append(k + min(width, 3 / reach))
    x, w = np.polynomial.legendre.leggauss(6)
    half = np.diff(edges)[:, None] / 2
    return (np.array(edges[:-1])[:, None] + half * (1 + x)).ravel(), (half * w).ravel()


def to_time(transfer, signal, times, band, effort):
    """A damped Fourier sum of transfer(s) times the signal's transform, up to `band` hertz."""
    period = 2.5 * effort * times[-1]
    damping, count = 9 * effort / period, int(band * effort * period) + 1
    t = np.linspace(0, period, 128 * count, endpoint=False)
    weights = np.fft.rfft(signal(t) * np.exp(-damping * t))[:count] / len(t)
    weights[1:] *= 2
    s = damping + 2j * np.pi * np.arange(count) / period
    return (np.exp(np.outer(times, s)) * weights @ np.array([transfer(x) for x in s])).real
