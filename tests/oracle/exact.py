"""The exact receiver table of a case that is given as a dictionary."""
from collections import Counter

import numpy as np

from . import layered, lopsided, multipoles, rings, unbounded
from .media import si, stiffness
from .quadrature import to_time

IN_FULL_SPACE = {"point": ("force", unbounded.downward_force),
                 "explosion": ("moment", unbounded.explosion),
                 "monopole": ("pressure", unbounded.monopole),
                 "boundary": ("pressure", unbounded.cavity)}


def signal_of(keys):
    """The signal's Laplace transform, and the band in hertz that holds it."""
    if keys["type"] == "haversine":
        length = si(keys["duration"])
        turn = (2 * np.pi / length) ** 2
        return lambda s: -np.expm1(-s * length) * turn / (2 * s * (s * s + turn)), 25 / length
    rate = np.pi * si(keys["frequency"])

    def ricker(s):
        x = s / rate
        return -np.pi ** 0.5 * x * x / (2 * rate) * np.exp(x * x / 4 - 1.5 * 6 ** 0.5 * x)
    return ricker, 5.5 * rate / np.pi


def stack_of(case, media):
    """The arguments that describe flat layers, and the layer of each receiver."""
    domain = case["domain"]
    layers, places = domain["layers"], []
    stack = [(media[layer["material"]], si(layer.get("thickness", 1e9))) for layer in layers]
    bottoms = -np.cumsum([thickness for _, thickness in stack[:-1]])
    for receiver in case["receivers"]:
        index = int(np.sum(bottoms > si(receiver["z"]) + 1e-9))
        index += receiver.get("material", layers[index]["material"]) != layers[index]["material"]
        places.append(index)
    bonds = [si(layer["bond"]) if "bond" in layer else None for layer in layers]
    return (stack, bonds, domain.get("top") == "absorbing",
            domain.get("bottom", "absorbing")), places


def in_layers(case, media, s, effort):
    load, plane = case["loads"][0], case.get("geometry") == "plane-strain"
    ground, places = stack_of(case, media)
    points = [(si(x["r"]), si(x["z"]), index) for x, index in zip(case["receivers"], places)]
    z, radius, force, moment, pressure = (
        si(load.get(key, 0)) for key in ("z", "radius", "force", "moment", "pressure"))
    force += pressure * (2 * radius if plane else np.pi * radius ** 2)
    source = layered.Source(z, radius, force, moment, pressure * (load["type"] == "monopole"))
    return 1, layered.respond(s, *ground, plane, source, points, effort)


def rings_of(case, media):
    (ground,), regions = case["domain"]["layers"], case["domain"]["regions"]
    assert not any("z" in region for region in regions)
    spans = [(si(x["r"][0]), si(x["r"][1]), x["material"]) for x in regions]
    edges = sorted({0, np.inf, *(r for span in spans for r in span[:2])})
    names = [[ground["material"], *(name for a, b, name in spans if a <= inner < b)][-1]
             for inner in edges[:-1]]
    return [(media[name], outer) for name, outer in zip(names, edges[1:])]


def in_rings(case, media, s, points, effort):
    (load,) = case["loads"]
    assert load["type"] == "monopole"
    return si(load["pressure"]), rings.respond(s, rings_of(case, media), points, effort)


def respond(case, s, effort):
    """The load's size, and each receiver's quantities for a size of 1."""
    (load,), domain = case["loads"], case.get("domain", {"top": "absorbing"})
    assert not load.get("r") and not load.get("horizontal") and domain.get("side") != "fixed"
    media = {name: stiffness(keys, s) for name, keys in case["materials"].items()}
    points = [(si(x["r"]), si(x["z"]) - si(load.get("z", 0))) for x in case["receivers"]]
    unbounded_ground = (domain.get("top") == "absorbing" and "geometry" not in case
                        and domain.get("bottom", "absorbing") == "absorbing")
    if "regions" in domain:
        assert unbounded_ground
        return in_rings(case, media, s, points, effort)
    (name, keys), *others = case["materials"].items()
    if (not unbounded_ground or others or "c11" in keys or load["type"] == "disk"
            or any(q[0] in "se" for q in case["output"]["quantities"])):
        return in_layers(case, media, s, effort)
    key, solution = IN_FULL_SPACE[load["type"]]
    return si(load[key]), [solution(s, media[name], r, z) for r, z in points]


def turned(point, angle):
    """The Cartesian quantities of a point that lies at `angle` from its load."""
    cos, sin = np.cos(angle), np.sin(angle)
    turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    found = dict(zip(["ux", "uy", "uz"], turn @ [point["ur"], 0, point["uz"]]))
    for kind in "se":
        rr, tt, zz, rz = (point[kind + part] for part in ("rr", "tt", "zz", "rz"))
        tensor = turn @ np.array([[rr, 0, rz], [0, tt, 0], [rz, 0, zz]]) @ turn.T
        found.update({kind + "xyz"[i] + "xyz"[j]: tensor[i, j]
                      for i in range(3) for j in range(i, 3)})
    return found


def under_wheels(case, s, effort):
    """As respond(), where loads with one signal and the receivers are placed by x and y."""
    total = [Counter() for _ in case["receivers"]]
    for load in case["loads"]:
        offsets = [complex(*(si(x[axis]) - si(load[axis]) for axis in "xy"))
                   for x in case["receivers"]]
        about = [{**x, "r": abs(offset)} for x, offset in zip(case["receivers"], offsets)]
        _, points = respond({**case, "loads": [load], "receivers": about}, s, effort)
        for sums, point, offset in zip(total, points, offsets):
            sums.update(turned(point, np.angle(offset)))
    return 1, total


def place_of(keys):
    """x + iy."""
    r, azimuth, x, y = (si(keys.get(key, 0)) for key in ("r", "azimuth", "x", "y"))
    return r * np.exp(1j * azimuth) + complex(x, y)


def around_a_hole(case, media, s, effort):
    """A multipole; or a monopole off the axis, which is the sum of them all."""
    (load,), places = case["loads"], np.array([place_of(x) for x in case["receivers"]])
    centre = place_of(load)
    orders = ({load["order"]: 1} if "order" in load
              else {n: 2 - (n == 0) for n in range(round(7 * effort))})
    angles = np.angle(places) - np.angle(centre) - si(load.get("direction", 0))
    points = [(abs(at), si(x["z"]) - si(load["z"])) for at, x in zip(places, case["receivers"])]
    return si(load["pressure"]), [{"p": p} for p in sum(
        share * np.cos(n * angles) * multipoles.pressures(s, rings_of(case, media), n, abs(centre),
                                                          points, effort)
        for n, share in orders.items())]


def with_cylindrical(found, angle):
    units = {"r": (np.cos(angle), np.sin(angle), 0), "t": (-np.sin(angle), np.cos(angle), 0),
             "z": (0, 0, 1)}
    more = {"u" + a: np.dot(units[a], [found["u" + i] for i in "xyz"]) for a in "rt"}
    for kind in "se":
        tensor = np.array([[found[kind + min(i, j) + max(i, j)] for i in "xyz"] for j in "xyz"])
        more.update({kind + a + b: units[a] @ tensor @ units[b] for a in "rt" for b in "rtz"})
    return {**found, **more}


def in_three_dimensions(case, s, effort):
    """As respond(), for loads with one signal that need not be symmetric."""
    media = {name: stiffness(keys, s) for name, keys in case["materials"].items()}
    if "regions" in case["domain"]:
        return around_a_hole(case, media, s, effort)
    ground, layers = stack_of(case, media)
    total = [Counter() for _ in layers]
    for load in case["loads"]:
        z, radius, force, side, angle, torque = (si(load.get(key, 0)) for key in (
            "z", "radius", "force", "horizontal", "direction", "torque"))
        tensor = np.array([[si(load.get(min(i, j) + max(i, j), 0)) for i in "xyz"] for j in "xyz"])
        source = lopsided.Source(z, radius, np.array([side * np.cos(angle), side * np.sin(angle),
                                                      -force]), torque, tensor)
        points = [(place_of(x) - place_of(load), si(x["z"]), layer)
                  for x, layer in zip(case["receivers"], layers)]
        for sums, point in zip(total, lopsided.respond(s, *ground, source, points, effort)):
            sums.update(point)
    return 1, [with_cylindrical(sums, np.angle(place_of(x)) if place_of(x) else 0)
               for sums, x in zip(total, case["receivers"])]


def solver_for(case):
    if any(load["type"] in ("moment", "multipole") or {"horizontal", "torque"} & set(load)
           or ("x" in load and "regions" in case["domain"]) for load in case["loads"]):
        return in_three_dimensions
    return under_wheels if "x" in case["loads"][0] else respond


def exact_table(case, effort=1.0, signal=None):
    """More `effort` widens the band and the window; comparing two shows how exact they are.

    `signal` is what signal_of() would give.
    """
    quantities = case["output"]["quantities"]

    def transfer(s):
        size, points = solver_for(case)(case, s, effort)
        return [size * (point["u" + q[1]] * s ** "uva".index(q[0]) if q[0] in "uva" else point[q])
                for point in points for q in quantities]

    names = [f"{receiver['name']}.{q}" for receiver in case["receivers"] for q in quantities]
    if case.get("analysis") == "static":
        return {"time": np.zeros(1), **dict(zip(names, np.real(transfer(0j))[:, None]))}
    interval = si(case["output"]["interval"])
    times = interval * np.arange(round(si(case["time"]["duration"]) / interval) + 1)
    spectrum, band = signal or signal_of(case["loads"][0]["signal"])
    return {"time": times, **dict(zip(names, to_time(transfer, spectrum, times, band, effort).T))}
