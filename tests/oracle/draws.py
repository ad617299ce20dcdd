"""Seeded random cases of many kinds of physics, each of which has an exact answer."""
import math
import random

WATER = {"type": "fluid", "density": 1000, "cp": 1500}
TOLERANCES = [0.05, 0.02, 0.01, 0.01, 0.01, 0.005, 0.002, 0.001]


def rounded(value):
    return float(f"{value:.3g}")


def spread(rng, low, high):
    """Uniform in the logarithm."""
    return rounded(math.exp(rng.uniform(math.log(low), math.log(high))))


def solid(rng, low, high, lossy=0.3):
    cs = spread(rng, low, high)
    keys = {"density": rounded(rng.uniform(1400, 2700)), "cs": cs,
            "poisson": rounded(rng.uniform(0.15, 0.47 if cs < 500 else 0.36))}
    if rng.random() < lossy:
        keys.update(q=spread(rng, 8, 100), reference_frequency=100)
    return keys


def layers(*thicknesses, **keys):
    """Layers of the materials a, b, c and so on. A thickness of None is left out."""
    return {"layers": [{"material": name, **({"thickness": h} if h else {})}
                       for name, h in zip("abcdef", thicknesses)], **keys}


def case_of(rng, materials, domain, load, points, quantities, frequency, travel):
    """`travel` is the time that the waves of interest take to pass the receivers."""
    frequency = rounded(frequency)
    smooth = load["type"] != "disk" or quantities[0][0] != "u" or rng.random() < 0.6
    signal = ({"type": "ricker", "frequency": frequency} if smooth
              else {"type": "haversine", "duration": rounded(1.5 / frequency)})
    duration = (2.4 / frequency + travel) * rng.choice([0.8, 1, 1, 1.3, 2.5])
    interval = float(f"{duration / 250:.2g}")
    return {"materials": dict(zip("abcdef", materials)), "domain": domain,
            "loads": [{**load, "signal": signal}],
            "time": {"duration": float(f"{250 * interval:.6g}")},
            "receivers": [{"name": f"p{i + 1}", "r": rounded(r), "z": float(f"{z:.6g}")}
                          for i, (r, z) in enumerate(points)],
            "output": {"interval": interval, "quantities": quantities}}


def motion(rng):
    return rng.choice([["uz"], ["ur", "uz"], ["ur", "uz"], ["vz"], ["vr", "vz"]])


def plate(rng, below):
    """A blow on a plate, whose bending waves are far slower than its shear waves."""
    top, h = solid(rng, 1500, 3000, 0.1), spread(rng, 0.05, 0.5)
    wavelength = h * spread(rng, 4, 40)
    speed = min(3 * top["cs"] * h / wavelength, 0.6 * top["cs"])
    far = wavelength * spread(rng, 0.7, 4)
    for ground in below:  # at most some ten of its own waves, which the exact answer can afford
        if "cs" in ground:
            ground["cs"] = max(ground["cs"], rounded(0.05 * speed * far / wavelength))
    domain = layers(h, None) if below else layers(h, bottom="free")
    return case_of(rng, [top, *below], domain,
                   {"type": "disk", "radius": rounded(h * spread(rng, 0.4, 2)), "force": 1e3},
                   [(far * rng.uniform(0.1, 0.5), 0), (far, 0)], motion(rng),
                   0.5 * speed / wavelength, 2 * far / speed)


def plate_on_water(rng):
    return plate(rng, [WATER])


def plate_on_soft_ground(rng):
    return plate(rng, [solid(rng, 50, 150, 0.6)])


def free_plate(rng):
    return plate(rng, [])


def fluid_layer(rng):
    rock, h, far = solid(rng, 1200, 3200, 0), spread(rng, 1e-3, 0.2), spread(rng, 3, 15)
    frequency = spread(rng, 40, 400)
    speed = min((6 * frequency * h * rock["density"] * rock["cs"] ** 2 / 700) ** (1 / 3), 1200)
    z = -5 - h / 2
    return case_of(rng, [rock, WATER, rock], layers(5, h, None, top="absorbing"),
                   {"type": "monopole", "z": z, "pressure": 1}, [(0.4 * far, z), (far, z)], ["p"],
                   frequency, 1.3 * far / speed)


def tube(rng, ground, walls, speed):
    """`walls` are (material, thickness), outwards from the water in the hole."""
    edges = [0, spread(rng, 0.03, 0.15)]
    for _, thickness in walls:
        edges.append(rounded(edges[-1] + thickness))
    frequency = spread(rng, 0.01, 0.2) * speed / edges[1]
    far, z = speed / frequency * spread(rng, 1, 7), -spread(rng, 1, 2000)
    domain = layers(None, top="absorbing", regions=[
        {"material": name, "r": [a, b]} for name, a, b in zip("bcd", edges, edges[1:])])
    return case_of(rng, [ground, WATER, *(material for material, _ in walls)], domain,
                   {"type": "monopole", "z": z, "pressure": 1},
                   [(0, z - 0.4 * far), (rng.choice([0, 0.6 * edges[1]]), z - far)], ["p"],
                   frequency, 1.3 * far / speed)


def soft_pipe(rng):
    return tube(rng, WATER, [(solid(rng, 400, 1200), spread(rng, 0.004, 0.015))], 400)


def lined_hole(rng):
    return tube(rng, solid(rng, 1500, 3000), [(solid(rng, 150, 900), spread(rng, 0.005, 0.04))],
                900)


def open_hole(rng):
    return tube(rng, solid(rng, 700, 3200), [], 1200)


def seabed(rng):
    bed, depth = solid(rng, 250, 2000), spread(rng, 3, 60)
    far = depth * spread(rng, 0.7, 4)
    speed = min(bed["cs"], 1400)
    return case_of(rng, [WATER, bed], layers(depth, None, top=rng.choice(["free", "absorbing"])),
                   {"type": "monopole", "z": -rounded(depth * rng.uniform(0.3, 0.97)),
                    "pressure": 1},
                   [(0.3 * far, -0.5 * depth), (far, -0.98 * depth), (0.7 * far, -1.1 * depth)],
                   rng.choice([["p"], ["ur", "uz"]]), speed / far * spread(rng, 0.7, 4),
                   1.3 * far / speed)


def bedrock(rng):
    top, soil, depth = solid(rng, 100, 1500), solid(rng, 90, 300, 0.6), spread(rng, 1.5, 8)
    radius, far = spread(rng, 0.1, 0.5), depth * spread(rng, 0.5, 2.5)
    return case_of(rng, [top, soil], layers(spread(rng, 0.1, 0.6), depth, bottom="fixed"),
                   {"type": "disk", "radius": radius, "force": 1e4},
                   [(0, 0), (0.5 * far + radius, 0), (far + radius, 0)], motion(rng),
                   soil["cs"] / depth * spread(rng, 0.1, 1.2), 3 * far / soil["cs"])


def stresses_near_a_load(rng):
    h, radius = spread(rng, 0.04, 0.3), spread(rng, 0.08, 0.25)
    quantities = rng.choice([["srr", "stt", "szz", "srz"], ["err", "ett", "ezz"], ["szz"]])
    return case_of(rng, [solid(rng, 600, 1800), solid(rng, 150, 400), solid(rng, 90, 250)],
                   layers(h, spread(rng, 0.15, 0.5), None),
                   {"type": "disk", "radius": radius, "pressure": 7e5},
                   [(0, -h), (radius * rng.uniform(0.8, 1.3), -h * rng.uniform(0.15, 0.6)),
                    (radius * rng.uniform(0, 3), -h - 0.1)], quantities, spread(rng, 10, 150),
                   0.005)


def buried_source(rng):
    """Receivers near and far, one of them on the axis."""
    ground = [solid(rng, 150, 2500) for _ in range(rng.randint(1, 2))]
    length = spread(rng, 1, 100)
    z = -rounded(length * spread(rng, 0.1, 3))
    domain = layers(*[rounded(length * spread(rng, 0.2, 4))] * (len(ground) - 1), None,
                    top=rng.choice(["free", "absorbing"]))
    load = rng.choice([{"type": "point", "force": 1e6}, {"type": "explosion", "moment": 1e6}])
    near, far = length * spread(rng, 0.05, 0.6), length * spread(rng, 1, 4)
    speed = min(material["cs"] for material in ground)
    return case_of(rng, ground, domain, {**load, "z": z},
                   [(0, z - near), (2 * near, z), (far, z * rng.random())], motion(rng),
                   speed / length, 1.3 * far / speed)


def strip(rng):
    ground, h = [solid(rng, 100, 600), solid(rng, 150, 900)], spread(rng, 1, 8)
    far, speed = h * spread(rng, 1.5, 8), min(material["cs"] for material in ground)
    return {"geometry": "plane-strain", **case_of(
        rng, ground, layers(h, None),
        {"type": "disk", "radius": rounded(h * spread(rng, 0.1, 0.5)), "pressure": 1e4},
        [(0, -0.5 * h), (0.5 * far, 0), (far, 0)], motion(rng), speed / far * spread(rng, 0.4, 5),
        1.5 * far / speed)}


def anisotropic_ground(rng):
    """Some of these have waves that a plain PML amplifies."""
    c44 = spread(rng, 5e7, 5e9)
    c33 = rounded(c44 * rng.uniform(2.5, 5))
    c11 = rounded(c33 * rng.uniform(0.9, 1.7))
    shale = {"density": 2200, "c11": c11, "c33": c33, "c44": c44, "c66": rounded(1.2 * c44),
             "c13": rounded(rng.uniform(0.2, 0.85) * (c33 * (c11 - 1.2 * c44)) ** 0.5)}
    speed, far = (c44 / 2200) ** 0.5, spread(rng, 5, 50)
    return case_of(rng, [shale], layers(None),
                   {"type": "disk", "radius": rounded(far * spread(rng, 0.04, 0.2)), "force": 1e5},
                   [(0, -0.5 * far), (0.5 * far, -0.5 * far), (far, 0)], motion(rng),
                   speed / far * spread(rng, 0.5, 3), 1.5 * far / speed)


def layered_site(rng):
    """Three to five layers, in any order of stiffness."""
    ground = [solid(rng, 80, 400)] + [solid(rng, 100, 2400) for _ in range(rng.randint(2, 4))]
    rng.shuffle(ground)
    thicknesses = [spread(rng, 0.03, 3) for _ in ground[1:]]
    radius, speed = spread(rng, 0.1, 0.6), min(material["cs"] for material in ground)
    far = radius * spread(rng, 4, 25)
    return case_of(rng, ground, layers(*thicknesses, None),
                   {"type": "disk", "radius": radius, "force": 1e4},
                   [(0, 0), (2 * radius, 0), (far, 0), (0.3 * far, -far * rng.uniform(0.1, 0.6))],
                   motion(rng), speed / far * spread(rng, 0.2, 3), 1.5 * far / speed)


KINDS = [plate_on_water, plate_on_soft_ground, free_plate, fluid_layer, soft_pipe, lined_hole,
         open_hole, seabed, bedrock, stresses_near_a_load, buried_source, strip,
         anisotropic_ground, layered_site]


def turned(rng, case, **keys):
    """The case with more keys in its load, and its receivers at any azimuth."""
    case["loads"][0].update(keys)
    for receiver in case["receivers"]:
        receiver["azimuth"] = rounded(rng.uniform(-3, 3))
    asked = case["output"]["quantities"]
    case["output"]["quantities"] = {
        "s": ["sxx", "syy", "szz", "sxy", "sxz", "syz"], "e": ["err", "ett", "ezz", "ert", "etz"],
        "p": asked}.get(asked[0][0], [asked[0][0] + way for way in rng.choice(["rtz", "xyz"])])
    return case


def shaken_site(rng):
    return turned(rng, rng.choice([layered_site, bedrock, anisotropic_ground])(rng),
                  horizontal=spread(rng, 3e3, 1e5), direction=rounded(rng.uniform(-3, 3)))


def twisted_site(rng):
    return turned(rng, rng.choice([layered_site, bedrock])(rng), torque=spread(rng, 1e3, 3e4))


def braking_wheel(rng):
    case = stresses_near_a_load(rng)
    del case["loads"][0]["pressure"]
    if rng.random() < 0.5:
        case["domain"]["layers"][0]["bond"] = spread(rng, 1e8, 1e11)
    return turned(rng, case, force=4e4, horizontal=spread(rng, 1e4, 4e4))


def slipping_fault(rng):
    case = buried_source(rng)
    case["loads"] = [{key: case["loads"][0][key] for key in ("z", "signal")}]
    if rng.random() < 0.4:
        return turned(rng, case, type="point", horizontal=1e6, force=rounded(rng.gauss(0, 1e6)))
    return turned(rng, case, type="moment", **{key: rounded(rng.gauss(0, 1e6))
                                               for key in ("xx", "yy", "zz", "xy", "xz", "yz")})


def tool_in_a_hole(rng, **keys):
    """Returns the case, and a radius for its source."""
    case = rng.choice([open_hole, open_hole, lined_hole])(rng)
    radius = case["domain"]["regions"][0]["r"][1]
    for receiver in case["receivers"]:
        receiver["r"] = rounded(radius * rng.uniform(0.2, 0.8))
    return turned(rng, case, **keys), rounded(radius * rng.uniform(0.1, 0.7))


def multipole_tool(rng):
    case, radius = tool_in_a_hole(rng, type="multipole", order=rng.choice([1, 1, 2]))
    case["loads"][0]["r"] = radius
    return case


def eccentric_tool(rng):
    case, radius = tool_in_a_hole(rng, y=0)
    case["loads"][0]["x"] = radius
    return case


LOPSIDED = [shaken_site, twisted_site, braking_wheel, slipping_fault, multipole_tool,
            eccentric_tool]


def draw(seed):
    """The seeds take the kinds in turn. From 2000 on, their loads are not symmetric."""
    kinds = KINDS if seed < 2000 else LOPSIDED
    rng, kind = random.Random(seed), kinds[seed % len(kinds)]
    return {**kind(rng), "title": f"{kind.__name__.replace('_', ' ')} {seed}",
            "tolerance": rng.choice(TOLERANCES)}
