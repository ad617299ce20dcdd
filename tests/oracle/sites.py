"""Seeded random layered sites, on which the planner's rules are tried."""
import math
import random


def rounded(value):
    return float(f"{value:.3g}")


def spread(rng, low, high):
    """Uniform in the logarithm."""
    return rounded(math.exp(rng.uniform(math.log(low), math.log(high))))


def draw_materials(rng, count):
    speeds = [spread(rng, 80, 400)] + [spread(rng, 100, 2400) for _ in range(count - 1)]
    arrangement = rng.choice(["stiff over soft", "soft over stiff", "mixed"])
    if arrangement == "mixed":
        rng.shuffle(speeds)
    else:
        speeds.sort(reverse=arrangement == "stiff over soft")
    damped = rng.random() < 0.4
    materials = {}
    for index, speed in enumerate(speeds):
        material = {"density": rounded(rng.uniform(1600, 2500)), "cs": speed,
                    "poisson": rounded(rng.uniform(0.15, 0.48 if speed < 500 else 0.35))}
        if damped and rng.random() < 0.8:
            material.update(q=spread(rng, 8, 80), reference_frequency=30)
        materials[f"m{index}"] = material
    return materials


def draw(seed):
    """The case of one site, as a dictionary."""
    rng = random.Random(seed)
    materials = draw_materials(rng, rng.randint(1, 5))
    thicknesses = [spread(rng, 0.02, 5) for _ in materials]
    if rng.random() < 0.6:
        thicknesses.sort()
    layers = [{"material": name, "thickness": h} for name, h in zip(materials, thicknesses)]
    domain = {"layers": layers}
    if rng.random() < 0.3:
        layers[-1]["thickness"] = max(layers[-1]["thickness"], spread(rng, 1, 5))
        domain["bottom"] = "fixed"
    else:
        del layers[-1]["thickness"]
    slowest = min(m["cs"] for m in materials.values())
    radius = spread(rng, 0.05, 0.6)
    far = max(spread(rng, 1.5, 15), rounded(4 * radius))
    frequency = min(max(rounded(spread(rng, 0.2, 4) * slowest / far), 8), 400)
    if rng.random() < 0.5:
        signal, length = {"type": "ricker", "frequency": frequency}, 2.4 / frequency
    else:
        signal, length = {"type": "haversine", "duration": rounded(1 / frequency)}, 1 / frequency
    interval = float(f"{(length * rng.uniform(1.2, 2) + 1.5 * far / slowest) / 200:.2g}")
    depth = sum(layer.get("thickness", 2) for layer in layers)
    receivers = [{"name": "centre", "r": 0, "z": 0},
                 {"name": "near", "r": rounded(radius * rng.uniform(1.2, 3)), "z": 0},
                 {"name": "middle", "r": rounded(far * rng.uniform(0.3, 0.6)), "z": 0},
                 {"name": "far", "r": far, "z": 0},
                 {"name": "buried", "r": rounded(far * rng.uniform(0, 0.4)),
                  "z": -rounded(min(depth, far) * rng.uniform(0.1, 0.8))}]
    quantities = ["vr", "vz"] if rng.random() < 0.2 else ["ur", "uz"]
    return {"title": f"Random site {seed}", "materials": materials, "domain": domain,
            "loads": [{"type": "disk", "radius": radius, "force": 1e4, "signal": signal}],
            "time": {"duration": float(f"{200 * interval:.6g}")}, "receivers": receivers,
            "output": {"interval": interval, "quantities": quantities}}
