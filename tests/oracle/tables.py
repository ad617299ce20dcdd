"""The exact tables of drawn cases. They take up to a minute each, so they are kept in a folder."""
import hashlib
import json

import numpy as np

from .exact import exact_table


def table_of(case, folder):
    """The table, and another made with less effort, which shows how far it can be trusted."""
    physics = {key: value for key, value in case.items() if key not in ("title", "tolerance")}
    path = folder / f"{hashlib.sha256(json.dumps(physics).encode()).hexdigest()[:16]}.npz"
    if not path.exists():
        rough, table = exact_table(case), exact_table(case, 1.25)
        folder.mkdir(parents=True, exist_ok=True)
        np.savez(path, names=list(table), values=[list(table.values()), list(rough.values())])
    with np.load(path) as stored:
        return [dict(zip(map(str, stored["names"]), values)) for values in stored["values"]]
