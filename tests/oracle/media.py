"""Materials as stiffnesses of the Laplace variable, read from a case's own keys."""
from collections import namedtuple

import numpy as np

UNITS = {"ft": 0.3048, "kPa": 1e3,
         "m": 1, "mm": 1e-3, "in": 0.0254, "s": 1, "ms": 1e-3, "us": 1e-6, "Hz": 1, "kHz": 1e3,
         "Pa": 1, "MPa": 1e6, "GPa": 1e9, "kN": 1e3, "GN": 1e9, "MPa/mm": 1e9, "km": 1e3,
         "deg": np.pi / 180, "kN*m": 1e3}
Stiffness = namedtuple("Stiffness", "density c11 c13 c33 c44 c66")


def si(quantity):
    number, _, unit = str(quantity).partition(" ")
    return float(number) * UNITS[unit or "m"]


def isotropic(shear, poisson):
    p_modulus = shear * (2 - 2 * poisson) / (1 - 2 * poisson)
    return p_modulus, p_modulus - 2 * shear, p_modulus, shear, shear


def elastic_constants(keys, s):
    density = si(keys["density"])
    if "c11" in keys:
        return [si(keys[name]) for name in Stiffness._fields[1:]]
    if "cp" in keys:
        p_modulus, shear = density * si(keys["cp"]) ** 2, density * si(keys.get("cs", 0)) ** 2
        return p_modulus, p_modulus - 2 * shear, p_modulus, shear, shear
    if "cs" in keys:
        return isotropic(density * si(keys["cs"]) ** 2, keys["poisson"])
    series = keys.get("prony") or {"long_term": keys["young"], "terms": []}
    young = si(series["long_term"]) + sum(si(term["modulus"]) * s / (s + 1 / si(term["time"]))
                                          for term in series["terms"])
    return isotropic(young / (2 + 2 * keys["poisson"]), keys["poisson"])


def loss_factor(keys, wave, s):
    """What multiplies the P ("p") or the shear ("s") moduli."""
    if "zener" in keys:
        return 1 + sum((1 + s * strain) / (1 + s * stress) - 1
                       for strain, stress in keys["zener"].get(wave, []))
    exponent = np.arctan(1 / keys.get(f"q{wave}", keys.get("q", np.inf))) / np.pi
    reference = 2 * np.pi * si(keys.get("reference_frequency", 1))
    return np.cos(np.pi * exponent / 2) ** 2 * (s / reference) ** (2 * exponent)


def stiffness(keys, s):
    c11, c13, c33, c44, c66 = elastic_constants(keys, s)
    if not s:  # at rest, an isotropic solid's two waves are one; a trace of anisotropy parts them
        return Stiffness(0, c11 * (1 + 1e-7) + 0j, c13, c33, c44, c66)
    p, shear = loss_factor(keys, "p", s), loss_factor(keys, "s", s)
    return Stiffness(si(keys["density"]), c11 * p, (c13 + 2 * c44) * p - 2 * c44 * shear, c33 * p,
                     c44 * shear, c66 * shear)
