"""Sources in an isotropic full space. Points are (r, z) from the source."""
import numpy as np
from scipy import special

from .quadrature import wavenumbers


def downward_force(s, c, r, z):
    """Stokes's solution."""
    distance = np.hypot(r, z)
    p, shear = (s * distance * np.sqrt(c.density / modulus) for modulus in (c.c11, c.c44))
    near = ((1 + p) * np.exp(-p) - (1 + shear) * np.exp(-shear)) / (c.density * (s * distance) ** 2)
    across = np.exp(-shear) / c.c44 - near
    along = (2 * near + np.exp(-p) / c.c11 - across) * z / distance ** 2
    return {"ur": -along * r / (4 * np.pi * distance),
            "uz": -(along * z + across) / (4 * np.pi * distance)}


def explosion(s, c, r, z):
    distance, k = np.hypot(r, z), s * np.sqrt(c.density / c.c11)
    outward = (1 + k * distance) * np.exp(-k * distance) / (4 * np.pi * c.c11 * distance ** 3)
    return {"ur": outward * r, "uz": outward * z}


def cavity(s, c, r, z):
    """Unit pressure in a sphere of radius 1 acts as an explosion of this moment."""
    k = s * np.sqrt(c.density / c.c11)
    moment = 4 * np.pi * c.c11 * np.exp(k) / (c.density * s * s + 4 * c.c44 * (1 + k))
    return {name: moment * value for name, value in explosion(s, c, r, z).items()}


def borehole(s, rock, mud, radius, z):
    """The pressure on the axis of a hole, from a monopole on it."""
    slownesses = [np.sqrt(m.density / c) for m, c in ((mud, mud.c11), (rock, rock.c11),
                                                      (rock, rock.c44))]
    slowest = 1 / max(map(abs, slownesses))
    k, weights = wavenumbers(s, slowest, 1 / min(map(abs, slownesses)), 1.5 * abs(z),
                             2 * abs(s) / slowest + 12 / radius)
    f, p, q = (np.sqrt(k * k + (s * slowness) ** 2) for slowness in slownesses)
    ratio_p, ratio_q = (special.kve(0, x * radius) / special.kve(1, x * radius) for x in (p, q))
    wall = rock.c44 * (2 / radius + ((k * k + q * q) ** 2 * ratio_p / p - 4 * k * k * q * ratio_q)
                       / (q * q - k * k))
    x, y = f * radius, wall * f / (mud.density * s * s)
    echo = np.exp(-x - x.real) * (y * special.kve(1, x) - special.kve(0, x)) / (
        special.ive(0, x) + y * special.ive(1, x))
    direct = np.exp(-s * abs(z) * slownesses[0]) / abs(z)
    return {"p": direct + 2 / np.pi * (echo * weights) @ np.cos(k * z)}
