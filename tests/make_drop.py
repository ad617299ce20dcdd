"""Writes inputs/drop.csv: the oracle's answer for a known pavement, as a deflectometer would record
it. Run it from this folder."""
import numpy as np

from oracle.exact import exact_table

MODULI = {"asphalt": (2400, 3.5e9, 0.35), "base": (2000, 2.5e8, 0.35),
          "subgrade": (1800, 1.1e8, 0.4)}
OFFSETS = [0, 8, 12, 18, 24, 36, 60]
POUNDS, PULSE = 9000, 0.028

table = exact_table({
    "materials": {name: dict(zip(("density", "young", "poisson"), values))
                  for name, values in MODULI.items()},
    "domain": {"layers": [{"material": "asphalt", "thickness": "6 in"},
                          {"material": "base", "thickness": "12 in"}, {"material": "subgrade"}]},
    "loads": [{"type": "disk", "radius": "5.9 in", "force": POUNDS * 4.4482216,
               "signal": {"type": "haversine", "duration": PULSE}}],
    "time": {"duration": 0.06}, "output": {"interval": 4e-4, "quantities": ["uz"]},
    "receivers": [{"name": f"d{r}", "r": f"{r} in", "z": 0} for r in OFFSETS]})
times, *deflections = table.values()
mils = np.array(deflections) / -2.54e-5 + np.random.default_rng(0).normal(0, 0.02, (7, len(times)))
load = POUNDS * np.sin(np.pi * np.minimum(times / PULSE, 1)) ** 2
np.savetxt("../inputs/drop.csv", np.column_stack([1e3 * times, load, *mils]), delimiter=",",
           fmt=["%.1f", "%.1f"] + ["%.3f"] * 7, comments="",
           header="A synthetic drop: deflections in mils with down positive\n"
                  "Time (ms),Load (lbf)," + ",".join(f"D{k + 1}" for k in range(7)))
