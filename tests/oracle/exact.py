"""The exact receiver table of a case with one load, given as a dictionary."""
import numpy as np

from . import layered, unbounded
from .media import si, stiffness
from .quadrature import to_time


def signal_of(keys):
    """The signal, and the band in hertz that holds it."""
    if keys["type"] == "haversine":
        length = si(keys["duration"])
        return lambda t: np.sin(np.pi * np.minimum(t / length, 1)) ** 2, 25 / length
    frequency = si(keys["frequency"])

    def ricker(t):
        x = np.pi * frequency * t - 1.5 * 6 ** 0.5
        return (1 - 2 * x * x) * np.exp(-x * x)
    return ricker, 4.2 * frequency


def on_layers(case, media, s, effort):
    load, layers = case["loads"][0], case["domain"]["layers"]
    assert "regions" not in case["domain"] and case["domain"].get("top", "free") == "free"
    plane, radius = case.get("geometry") == "plane-strain", si(load["radius"])
    stack = [(media[layer["material"]], si(layer.get("thickness", 1e3))) for layer in layers]
    tops, points = np.cumsum([0] + [thickness for _, thickness in stack[:-1]]), []
    for receiver in case["receivers"]:
        depth = -si(receiver["z"])
        index = int(np.sum(tops[1:] < depth - 1e-9))
        index += receiver.get("material", layers[index]["material"]) != layers[index]["material"]
        points.append((si(receiver["r"]), index, max(depth - tops[index], 0)))
    area = 2 * radius if plane else np.pi * radius ** 2
    return (si(load["pressure"]) if "pressure" in load else si(load["force"]) / area,
            layered.respond(s, stack, case["domain"].get("bottom") == "fixed", plane, radius,
                            points, effort))


def in_full_space(case, media, s):
    load, domain = case["loads"][0], case.get("domain", {"top": "absorbing"})
    assert domain["top"] == "absorbing" and len(domain.get("layers", [0])) == 1
    points = [(si(x["r"]), si(x["z"]) - si(load.get("z", 0))) for x in case["receivers"]]
    ground = media[domain["layers"][0]["material"] if "layers" in domain else next(iter(media))]
    if load["type"] == "monopole":
        (hole,) = domain["regions"]
        assert not any(r for r, _ in points)
        return si(load["pressure"]), [unbounded.borehole(s, ground, media[hole["material"]],
                                                         si(hole["r"][1]), z) for _, z in points]
    key, solution = {"point": ("force", unbounded.downward_force),
                     "explosion": ("moment", unbounded.explosion),
                     "boundary": ("pressure", unbounded.cavity)}[load["type"]]
    return si(load[key]), [solution(s, ground, r, z) for r, z in points]


def exact_table(case, effort=1.0):
    """More `effort` widens the band and the window; comparing two shows how exact they are."""
    (load,), quantities = case["loads"], case["output"]["quantities"]

    def transfer(s):
        media = {name: stiffness(keys, s) for name, keys in case["materials"].items()}
        size, points = (on_layers(case, media, s, effort) if load["type"] == "disk"
                        else in_full_space(case, media, s))
        return [size * (point["u" + q[1]] * s ** "uva".index(q[0]) if q[0] in "uva" else point[q])
                for point in points for q in quantities]

    interval = si(case["output"]["interval"])
    times = interval * np.arange(round(si(case["time"]["duration"]) / interval) + 1)
    signal, band = signal_of(load["signal"])
    names = [f"{receiver['name']}.{q}" for receiver in case["receivers"] for q in quantities]
    return {"time": times, **dict(zip(names, to_time(transfer, signal, times, band, effort).T))}
