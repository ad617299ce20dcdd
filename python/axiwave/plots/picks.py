"""The speed of each frequency along a line of receivers, by the phase-shift transform.

A line cannot resolve a wave that is longer than itself. Nor can it tell the wavenumber k from
k + 2π/Δx, its spatial alias, so it measures only waves that are longer than its spacing Δx. And a
record that ends while waves still arrive has a false spectrum. No pick is made past these limits.
"""
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .result import Array

FREQUENCIES, MOST_TRACES = 200, 400
FAINTEST = 3e-3  # of the spectrum's peak; below that a phase says little
TAIL = 1 / 12  # the share of the record over which its end is tapered
MOST_IN_TAIL = 0.05  # of a frequency's amplitude, beyond which it has not finished arriving
LEAST_COHERENCE = 0.6
# A pick this close to the aliasing limit may have crossed it by the next frequency.
NEAR_LIMIT = 0.9
LARGEST_STEP = 0.05  # in cycles a spacing, between neighbours on one ridge
Flags = NDArray[np.bool_]


@dataclass
class Image:
    """The coherence goes [slowness, frequency], and the ridge has a slowness a frequency."""
    frequencies: Array
    slownesses: Array
    coherence: Array
    ridge: Array
    strength: Array
    picked: Flags  # where the line measures the ridge
    wavelengths: tuple[float, float]  # the shortest and the longest that it can
    obstacle: str  # why nothing is picked, if that is so


def stack(spectra: Array, offsets: Array, frequency: float, slownesses: Array) -> Array:
    """How well the receivers' phases line up at each slowness, from 0 to 1."""
    shifts = np.exp(2j * np.pi * frequency * np.outer(slownesses, offsets))
    return np.asarray(np.abs(shifts @ np.exp(1j * np.angle(spectra))) / len(offsets))


def strongest(spectra: Array, offsets: Array, frequency: float, most: float) -> float:
    """The slowness, from 0 to `most`, at which the phases line up best."""
    tried = np.linspace(0, most, 16 * len(offsets))
    near = tried[stack(spectra, offsets, frequency, tried).argmax()] + tried[1] * np.linspace(
        -1, 1, 201)
    return float(near[stack(spectra, offsets, frequency, near).argmax()])


def group_slownesses(times: Array, traces: Array, distances: Array, frequencies: Array) -> Array:
    """The time at which each frequency's energy reaches the far half of the line, after it has
    reached the near half, over the distance between them. That has no alias."""
    padded = 2 * len(times)
    chosen = np.unique(np.linspace(0, len(traces) - 1, 12).round().astype(int))
    spectra, bins = np.fft.rfft(traces[chosen], padded), np.fft.rfftfreq(padded, times[1])
    found = []
    for frequency in frequencies[::8]:
        band = np.exp(-(5 * (bins / frequency - 1)) ** 2)
        energy = np.abs(np.fft.ifft(spectra * band, padded)[:, :len(times)]) ** 4
        arrivals = energy @ times / (energy.sum(axis=1) + 1e-300)
        found.append(np.polyfit(distances[chosen], arrivals, 1)[0])
    return np.interp(frequencies, frequencies[::8], found)


def free_of_alias(cycles: Array, group_cycles: Array, sound: Flags) -> Flags:
    """Which sound picks are no aliases. The first two count cycles in one spacing: at the picked
    speed, and at the speed of the energy.

    A wave with one cycle more would give the same pick. That is ruled out where its crests would be
    well behind its energy, and along the unbroken ridge from such a place. Once the ridge reaches
    the limit, the wave is beyond it at all higher frequencies."""
    free = sound & (cycles + 1 > 1.25 * group_cycles) & (cycles > 0.3 * group_cycles)
    for k in range(1, len(cycles)):
        free[k] |= free[k - 1] and sound[k] and abs(cycles[k] - cycles[k - 1]) < LARGEST_STEP
    return free & ~np.logical_or.accumulate(free & (cycles > NEAR_LIMIT))


def transform(times: Array, traces: Array, distances: Array) -> Image | None:
    chosen = np.argsort(distances)[::-(-len(traces) // MOST_TRACES)]
    traces, distances = traces[chosen], distances[chosen]
    if len(times) < 16 or np.ptp(distances) == 0:
        return None
    traces = traces / np.abs(traces).max()
    gaps = np.diff(distances)
    spacing, length = float(np.median(gaps[gaps > 1e-9 * gaps.max()])), float(np.ptp(distances))
    taper = np.sin(np.pi / 2 * np.clip((1 - times / times[-1]) / TAIL, 0, 1)) ** 2
    coarse = np.abs(np.fft.rfft(traces * taper)).sum(axis=0)
    band = np.flatnonzero(coarse > FAINTEST * coarse.max()).clip(1) / (len(times) * times[1])
    frequencies = np.linspace(band[0], max(band[-1], 1.5 * band[0]), FREQUENCIES)
    waves = np.exp(-2j * np.pi * np.outer(frequencies, times))
    spectra = waves @ (traces * taper).T
    strength = np.abs(spectra).sum(axis=1)
    unfinished = np.abs(waves @ (traces * taper * (1 - taper)).T).sum(axis=1)
    cut = bool((np.abs(traces[:, taper < 1]).max(axis=1) > 0.5 * np.abs(traces).max(axis=1)).any())

    ridge = np.array([strongest(own, distances, f, 1 / (f * spacing))
                      for own, f in zip(spectra, frequencies)])
    peaks = np.array([stack(own, distances, f, s[None])[0]
                      for own, f, s in zip(spectra, frequencies, ridge)])
    whole = (unfinished < MOST_IN_TAIL * strength) & (not cut)
    sound = (whole & (peaks > LEAST_COHERENCE) & (strength > FAINTEST * strength.max())
             & (ridge * frequencies * length > 1))
    group = group_slownesses(times, traces * taper, distances, frequencies)
    # A ridge just under the limit, at a frequency too low to reach it, is a long wave's own alias.
    sound &= (ridge * frequencies * spacing <= NEAR_LIMIT) | (group * frequencies * spacing > 0.3)
    picked = free_of_alias(ridge * frequencies * spacing, group * frequencies * spacing, sound)

    energy = traces[-1] ** 2
    typical = (energy @ times / (energy.sum() or 1) or times[-1]) / distances[-1]
    slownesses = np.linspace(0, max(2 * typical, 1.7 * ridge[picked].max(initial=0)), 401)
    coherence = np.array([stack(own, distances, f, slownesses)
                          for own, f in zip(spectra, frequencies)]).T
    obstacle = ("the record ends while waves still arrive; lengthen time.duration"
                if whole.mean() < 0.2 else
                f"the line measures only waves from {spacing:.3g} to {length:.3g} m long, and "
                "none of those is clear; use a longer line, or closer receivers")
    return Image(frequencies, slownesses, coherence, ridge, strength / strength.max(), picked,
                 (spacing, length), obstacle)
