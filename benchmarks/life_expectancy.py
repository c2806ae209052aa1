"""Life expectancy for 10,000 schedules of 111 ages, beside the `lifetables` package."""

import timeit

import numpy as np
import pandas as pd
import polars as pl
from lifetables.life_table import compute_le

import demogteach as dt

SCHEDULES, ROUNDS = 10_000, 5


def measure() -> dict[str, float]:
    """Each gets its data in its own preferred form, made beforehand. The best of 25 turns.

    They alternate, or all the turns of the quicker one could fall into one slow moment.
    """
    usa = dt.data.usa("mx", "female")[2000]
    rates = np.outer(usa, np.linspace(0.7, 1.3, SCHEDULES))
    surface = pd.DataFrame(rates, index=usa.index)
    long = pl.DataFrame(
        {
            "schedule": np.repeat(np.arange(SCHEDULES), len(usa)),
            "age": np.tile(usa.index, SCHEDULES),
            "mortality": rates.T.ravel(),
        }
    )

    def ours() -> np.ndarray:
        return dt.life_expectancy(surface, sex="female").to_numpy()

    def theirs() -> np.ndarray:
        table = compute_le(long.lazy(), by=["schedule"])
        return table.filter(pl.col("age") == 0).collect()["le"].to_numpy()

    turns = [[timeit.repeat(w, number=1, repeat=5) for w in (ours, theirs)] for _ in range(ROUNDS)]
    fast, slow = np.min(turns, axis=(0, 2)).tolist()
    return {
        "demogteach_seconds": fast,
        "lifetables_seconds": slow,
        "times_as_fast": slow / fast,
        "largest_difference_in_years": float(np.abs(ours() - theirs()).max()),
    }
