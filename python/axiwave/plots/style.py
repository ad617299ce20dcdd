"""Units, labels and figures that all pictures share."""
import math
import textwrap
import zlib
from colorsys import hls_to_rgb
from typing import Any

import numpy as np
from matplotlib import colormaps, font_manager, rcParams
from matplotlib.figure import Figure

KINDS = {"u": ("displacement", "m"), "v": ("velocity", "m/s"), "a": ("acceleration", "m/s²"),
         "s": ("stress", "Pa"), "e": ("strain", "m/m"), "p": ("pressure", "Pa")}
PREFIXES = dict(zip(range(-4, 5), ["p", "n", "µ", "m", "", "k", "M", "G", "T"]))
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
KEY_UNITS = {"Pa": "young long_term modulus c11 c13 c33 c44 c66 pressure", "m/s": "cs cp speed",
             "m": "thickness radius size r z left", "s": "duration step delay time", "N": "force",
             "Hz": "frequency reference_frequency max_frequency"}
KEY_WORDS = {"young": "Modulus", "e": "Modulus", "shear": "Shear modulus", "cs": "Shear speed",
             "cp": "Compressional speed", "thickness": "Thickness", "bond": "Bond",
             "poisson": "Poisson's ratio", "density": "Density", "damping": "Damping",
             "long_term": "Long-term modulus", "temperature": "Temperature"}
FOOT = 0.3048
MATERIALS = {"#b5d9f2": "water mud fluid sea brine", "#7d8794": "steel casing collar",
             "#dcdcd2": "cement concrete", "#8f8f8f": "asphalt", "#e6c9a0": "formation subgrade"}
DIVERGING = "RdBu_r"
# Matplotlib's own font has no East Asian letters; it takes them from any of these that is there.
FALLBACKS = {"Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Micro Hei", "Droid Sans Fallback"}
rcParams["font.family"] = ["DejaVu Sans", *sorted(
    FALLBACKS & {font.name for font in font_manager.fontManager.ttflist})]


def literal(text: str) -> str:
    """Keeps Matplotlib from reading a user's text as mathematics, or as a hidden label."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def scaled(values: Any, unit: str) -> tuple[float, str]:
    """The factor and the prefixed unit that show the largest value as 2 to 2000. Beyond the
    familiar prefixes it is a power of ten."""
    peak = float(np.nanmax(np.abs(values), initial=0))
    power = math.floor(math.log10(peak / 2) / 3) if 0 < peak < math.inf and unit else 0
    power = min(max(power, -100), 0 if unit == "s" else 100)
    prefix = PREFIXES.get(power, f"10{str(3 * power).translate(SUPERSCRIPTS)} ")
    return 1000.0 ** -power, prefix + unit


def quantity_axis(quantity: str, values: Any) -> tuple[float, str]:
    name, unit = KINDS[quantity[0]]
    factor, unit = scaled(values, unit)
    return factor, f"{'speed' if quantity == 'v' else name} {quantity} ({unit})"


def key_scale(key: str, values: Any) -> tuple[float, str]:
    """The factor and the label for the values of a case's key."""
    last = key.rpartition(".")[2]
    unit = next((unit for unit, keys in KEY_UNITS.items() if last in keys.split()), "")
    factor, unit = scaled(values, unit)
    return factor, literal(key) + (f" ({unit})" if unit else "")


def key_words(key: str) -> str:
    """What an engineer calls a key of the case."""
    parts = key.split(".")
    word = KEY_WORDS.get(parts[-1].lower())
    if word and parts[0].lower() == "materials":
        return f"{word} of {'.'.join(parts[1:-1]).removesuffix('.prony')}"
    if word and len(parts) == 4 and parts[2].isdigit():
        return f"{word} of layer {int(parts[2]) + 1}"
    return "Duration of the pulse" if key.lower().endswith("signal.duration") else key


def named_scale(key: str, values: Any) -> tuple[float, str]:
    """As key_scale(), in those words."""
    factor, label = key_scale(key, values)
    return factor, key_words(key) + label.removeprefix(literal(key))


def time_axis(times: Any) -> tuple[float, str]:
    factor, unit = scaled(times, "s")
    return factor, f"time ({unit})"


def material_colour(name: str) -> Any:
    """It follows from the name alone, and so is the same in every picture."""
    mark = zlib.crc32(name.lower().encode())
    return next((colour for colour, names in MATERIALS.items() if name.lower() in names.split()),
                hls_to_rgb(mark % 360 / 360, 0.68 + 0.06 * (mark // 360 % 4), 0.45))


def colours(count: int) -> list[Any]:
    return list(colormaps["viridis"](np.linspace(0, 0.9, count)))


def new_figure(title: str, rows: int = 1, columns: int = 1, size: tuple[float, float] = (8, 3.2),
               **sharing: Any) -> tuple[Figure, list[Any]]:
    """A titled figure and its panels, each of `size` inches."""
    figure = Figure((size[0] * columns, size[1] * rows + 0.6), layout="constrained")
    figure.suptitle(literal(textwrap.fill(title[:300], int(10 * size[0] * columns))))
    panels = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for panel in panels:
        panel.grid(alpha=0.25)
    return figure, panels


def legend_beside(panel: Any) -> None:
    panel.legend(loc="upper left", bbox_to_anchor=(1.01, 1), fontsize="small", frameon=False)
