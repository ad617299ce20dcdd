"""Seeded cases for finite differences: thin beds, with sources and receivers near interfaces."""
import random

from .draws import rounded, spread

WAVELENGTH = 15  # of the shear waves in the first layer, whose speed is 300 m/s


def bed(rng, low, high):
    keys = {"density": rounded(rng.uniform(1500, 2700)), "cs": spread(rng, low, high),
            "poisson": rounded(rng.uniform(0.18, 0.38))}
    return {**keys, "q": spread(rng, 10, 60), "reference_frequency": 20} if (
        rng.random() < 0.25) else keys


def near(rng, levels):
    """A height on an interface, just beside one, or between two."""
    index = rng.randrange(len(levels))
    kind = rng.random()
    if kind < 0.25 and index:
        return round((levels[index] + levels[index - 1]) / 2, 6)
    return round(levels[index] + (kind > 0.4) * rng.choice([-1, 1]) * spread(rng, 0.01, 0.7), 6)


def draw(seed):
    rng = random.Random(seed)
    thicknesses = [spread(rng, 2, 5), spread(rng, 0.03, 0.8)]
    thicknesses += [spread(rng, 0.1, 4) for _ in range(rng.randrange(3))]
    materials = [bed(rng, 300, 300), bed(rng, *rng.choice([(170, 250), (500, 900)]))]
    materials += [bed(rng, 220, 600) for _ in thicknesses[1:]]
    levels = [round(-sum(thicknesses[:k + 1]), 6) for k in range(len(thicknesses))]
    load = rng.choice([
        {"type": "point", "force": rounded(rng.uniform(-1, 1)), "horizontal": 1, "direction": 0.4},
        {"type": "moment", "xx": 1, "yy": 1, "zz": 1},
        {"type": "moment", **{key: rounded(rng.uniform(-1, 1))
                              for key in ("xx", "yy", "zz", "xy", "xz", "yz")}}])
    z = near(rng, levels)
    z += 0.003 * (z in levels)  # the exact solver takes no source on an interface
    receivers = []
    while len(receivers) < 3:
        height = min(near(rng, levels) if len(receivers) < 2 else z + rng.uniform(-4, 4), -0.1)
        if abs(height - z) > 0.25 or rng.random() < 0.02:  # level with the source, it is slow
            receivers.append({"name": f"p{len(receivers) + 1}", "x": spread(rng, 4, 9),
                              "y": rounded(rng.uniform(-3, 3)),
                              "z": round(height if abs(height - z) > 0.25 else z - 1, 6)})
    return {"title": f"beds {seed}", "geometry": "3d", "method": "finite-difference",
            "tolerance": rng.choice([0.05, 0.05, 0.03, 0.02]),
            "materials": dict(zip("abcde", materials)),
            "domain": {"top": "absorbing", "layers": [
                {"material": name, **({"thickness": h} if h else {})}
                for name, h in zip("abcde", [*thicknesses, None])]},
            "loads": [{**load, "z": round(z, 6),
                       "signal": {"type": "ricker", "frequency": 300 / WAVELENGTH}}],
            "time": {"duration": 0.16}, "receivers": receivers,
            "output": {"interval": 0.002, "quantities": rng.choice([
                ["ux", "uy", "uz"], ["vx", "vy", "vz"], ["exx", "ezz", "exz", "eyz", "exy"],
                ["sxx", "szz", "sxz", "syz"]])}}
