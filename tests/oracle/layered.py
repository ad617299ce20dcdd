"""A disk or a strip on transversely isotropic layers, by the Hankel or the Fourier transform.

Arrays of 2 by 2 matrices have the wavenumber first. Rows are the radial and the vertical
component, and columns the two kinds of wave.
"""
import numpy as np
from scipy import special

from .quadrature import wavenumbers


def inverse(a):
    adjugate = np.stack([a[:, 1, 1], -a[:, 0, 1], -a[:, 1, 0], a[:, 0, 0]], -1).reshape(-1, 2, 2)
    return adjugate / (a[:, 0, 0] * a[:, 1, 1] - a[:, 0, 1] * a[:, 1, 0])[:, None, None]


def product(*matrices):
    a, b = matrices[0], product(*matrices[1:]) if len(matrices) > 2 else matrices[1]
    return a[:, :, :1] * b[:, :1] + a[:, :, 1:] * b[:, 1:]


class Layer:
    """The waves exp(νz), which go down, and exp(-νz): their displacements and tractions."""

    def __init__(self, c, thickness, k, s):
        self.c, self.thickness = c, thickness
        inertia, k = c.density * s * s, k[:, None]
        if np.isclose(c.c11, c.c33) and np.isclose(c.c13, c.c11 - 2 * c.c44):
            self.nu = nu = np.sqrt(k * k + inertia / np.array([c.c11, c.c44]))
            u, w = np.hstack([-k, nu[:, 1:]]), np.hstack([nu[:, :1], -k])
        else:
            radial, vertical = c.c11 * k * k + inertia, c.c44 * k * k + inertia
            b = c.c44 * vertical + c.c33 * radial - (c.c13 + c.c44) ** 2 * k * k
            root = np.sqrt(b * b - 4 * c.c33 * c.c44 * radial * vertical) * [1, -1]
            self.nu = nu = np.sqrt((b + root) / (2 * c.c33 * c.c44))
            first, second = c.c44 * nu * nu - radial, c.c33 * nu * nu - vertical
            coupling, sounder = (c.c13 + c.c44) * k * nu, abs(first) > abs(second)
            u, w = np.where(sounder, coupling, second), np.where(sounder, first, -coupling)
        self.u = [np.stack([u, sign * w], 1) for sign in (1, -1)]
        self.t = [np.stack([sign * c.c44 * (nu * u - k * w), c.c13 * k * u + c.c33 * nu * w], 1)
                  for sign in (1, -1)]

    def rest_on(self, impedance, fixed):
        """Finds what the bottom reflects, and returns the impedance of the top."""
        if impedance is None:
            self.reflection = -fixed * product(inverse(self.u[1]), self.u[0])
        else:
            self.reflection = product(inverse(self.t[1] - product(impedance, self.u[1])),
                                      product(impedance, self.u[0]) - self.t[0])
        fade = np.exp(-self.nu * self.thickness)
        echo = fade[:, :, None] * self.reflection * fade[:, None, :]
        self.to_waves = inverse(self.u[0] + product(self.u[1], echo))
        return product(self.t[0] + product(self.t[1], echo), self.to_waves)

    def state(self, top, depth):
        """Displacement and traction at a depth into the layer, from its top's displacement."""
        down = product(self.to_waves, top)
        up = product(self.reflection, down * np.exp(-self.nu * self.thickness)[:, :, None])
        down = down * np.exp(-self.nu * depth)[:, :, None]
        up = up * np.exp(-self.nu * max(self.thickness - depth, 0))[:, :, None]
        return [product(part[0], down) + product(part[1], up) for part in (self.u, self.t)]


def quantities_at(c, r, k, even, odd, displacement, traction):
    (u, w), (shear, normal) = displacement[:, :, 0].T, traction[:, :, 0].T
    found = {"ur": u @ odd, "uz": w @ even, "szz": normal @ even, "srz": shear @ odd}
    areal = k * u @ even
    found["ett"] = found["ur"] / r if r else areal / 2
    found["err"], found["ezz"] = areal - found["ett"], (found["szz"] - c.c13 * areal) / c.c33
    for stress, strain in ("srr", "ett"), ("stt", "err"):
        found[stress] = c.c11 * areal - 2 * c.c66 * found[strain] + c.c13 * found["ezz"]
    return found


def respond(s, stack, fixed, plane, radius, points, effort):
    """Each point's quantities under unit pressure. `stack` has (stiffness, thickness) pairs, and a
    point is (r, its layer, its depth in that layer)."""
    slowest = min(abs(c.c44 / c.density) ** 0.5 for c, _ in stack)
    fastest = max(abs(c.c11 / c.density) ** 0.5 for c, _ in stack)
    end = max(120 * effort / radius, 8 * abs(s) / slowest)
    k, weights = wavenumbers(s, slowest, fastest, radius + max(p[0] for p in points), end)
    weights = weights * k * special.erfc(10 * (k / end - 0.62)) / 2
    layers, impedance = [Layer(c, thickness, k, s) for c, thickness in stack], None
    for layer in reversed(layers):
        impedance = layer.rest_on(impedance, fixed)
    load = (2 * np.sin(k * radius) / (np.pi * k) if plane else radius * special.j1(k * radius)) / k
    tops = [-inverse(impedance)[:, :, 1:] * load[:, None, None]]
    for layer in layers[:-1]:
        tops.append(layer.state(tops[-1], layer.thickness)[0])
    kernels = (np.cos, np.sin) if plane else (special.j0, special.j1)
    return [quantities_at(stack[index][0], r, k, *(f(k * r) * weights for f in kernels),
                          *layers[index].state(tops[index], depth)) for r, index, depth in points]
