"""Writes inputs/survey.f25: the oracle's peaks along a known road, as a Dynatest deflectometer
would record them. Run it from this folder."""
import numpy as np

from oracle.exact import exact_table

OFFSETS = [0, 0.2, 0.3, 0.45, 0.6, 0.9, 1.2, 1.5, 1.8]
KEYS = [f"materials.{name}.young" for name in ("asphalt", "base", "subgrade")]
# The three moduli in MPa at each station, in metres. The road crosses a wet patch.
ROAD = {0: (5200, 340, 130), 50: (4800, 310, 120), 100: (5500, 280, 105), 150: (2600, 150, 55),
        200: (1900, 110, 42), 250: (4300, 230, 85), 300: (6100, 380, 140), 350: (7400, 450, 190)}


def structure(moduli, static=False):
    case = {
        "materials": {name: {"density": density, "young": float(1e6 * young), "poisson": poisson}
                      for name, density, poisson, young in zip(
                          ("asphalt", "base", "subgrade"), (2400, 2000, 1800), (0.35, 0.35, 0.4),
                          moduli)},
        "domain": {"layers": [{"material": "asphalt", "thickness": 0.15},
                              {"material": "base", "thickness": 0.3}, {"material": "subgrade"}]},
        "loads": [{"type": "disk", "radius": 0.15, "force": 1}],
        "receivers": [{"name": f"d{k + 1}", "r": r, "z": 0} for k, r in enumerate(OFFSETS)],
        "output": {"quantities": ["uz"]}}
    if static:
        return {**case, "analysis": "static"}
    case["loads"][0]["signal"] = {"type": "haversine", "duration": 0.03}
    case["output"]["interval"] = 5e-5
    return {**case, "time": {"duration": 0.05}}


def basin(moduli, static=False):
    """The peak deflections for one newton."""
    return -np.array(list(exact_table(structure(moduli, static)).values())[1:]).min(axis=1)


def as_f25(basins, pressures=(698, 711)):
    """`basins` maps each station to its basin(); the pressures of its drops are in kPa."""
    slots = ",N0    " * (17 - len(OFFSETS))
    lines = ['5001,25.60,1,40, 3, 1,"synthetic"',
             "5020,   150" + "".join(f",{1000 * r:6.0f}" for r in OFFSETS) + slots,
             "5021,   300" + ",     0" * len(OFFSETS) + slots]
    lines += ['5041,""'] * (40 - len(lines))
    for station, deflections in basins.items():
        lines += [f"5301,0,1,3,3,{station / 1000:8.3f},1,1,NA      ,2026,05,04,09,30",
                  "5303,0, 18.0, 19.5, 17.0"]
        for number, pressure in enumerate(pressures, 1):
            microns = 1e9 * pressure * np.pi * 0.15 ** 2 * deflections
            lines.append(f"{number:4d},{pressure:6d}" + "".join(f",{d:6.1f}" for d in microns))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    with open("../inputs/survey.f25", "w") as file:
        file.write(as_f25({station: basin(moduli) for station, moduli in ROAD.items()}))
