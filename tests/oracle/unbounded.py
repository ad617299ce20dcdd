"""Sources in an isotropic full space. Points are (r, z) from the source."""
import numpy as np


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


def monopole(s, c, r, z):
    distance = np.hypot(r, z)
    found = explosion(s, c, r, z)
    return {"p": np.exp(-s * distance * np.sqrt(c.density / c.c11)) / distance,
            **{name: 4 * np.pi * c.c11 / (c.density * s * s) * u for name, u in found.items()}}
