"""Warnings for death rates that give a life table, but not that of a human population."""

import numpy as np

from demogteach.errors import warn
from demogteach.methods.ages import Schedule
from demogteach.methods.checks import Array, first
from demogteach.methods.mortality.years_lived import AGEING
from demogteach.methods.plausible import FEWEST_GROUPS, doubt_closed_end, doubt_life_expectancy

OLDEST_CUT = 80  # from a higher open age, a cut-off schedule looks like a whole one


def doubt_death_rates(rates: Schedule, expectancy: Array, age: int) -> None:
    """Give at most one warning, for the likeliest slip. `expectancy` is that at `age`."""
    if doubt_closed_end(rates, "life expectancy comes out too high"):
        return
    if doubt_probabilities(rates) or _doubt_row_numbers(rates):
        return
    if not doubt_life_expectancy(expectancy, age):
        doubt_cut_off(rates)


def doubt_probabilities(rates: Schedule) -> bool:
    """The column qx ends in exactly 1, which death rates hardly ever do.

    The UN holds its oldest rates to 1 in a few countries of high mortality. Probabilities with
    such a high start would be far above 0.25 at age 80.
    """
    m, ages = rates.values, rates.ages
    if rates.name in ("deaths", "qx", "lx"):  # the rates were computed, not given
        return False
    if (m[-1] != 1).any() or not _has_a_shape(rates) or m.max() > 1:
        return False
    found = not (ages[-1] >= 95 and m[0].min() > 0.015 and m[ages <= 80][-1:].max(initial=0) < 0.25)
    if found:
        warn(
            f"{rates.name} is exactly 1 in the last group, as the probabilities qx are. "
            "If this is the column qx, give the death rates mx, or use dt.life_table(qx=...)."
        )
    return found


def doubt_cut_off(rates: Schedule) -> None:
    """An open group has a much higher rate than the ages before it. A cut-off schedule has not.

    If the rate m just before it rose by the share k a year, people would live about
    ln(1 + k/m) / k more years.
    """
    if rates.ages[-1] > OLDEST_CUT or not _has_a_shape(rates):
        return
    before = rates.ages[:-1] >= min(rates.ages[-1] - 5, rates.ages[-2])
    m = np.atleast_1d(rates.values[:-1][before].mean(axis=0))
    suggested = np.log1p(AGEING / np.maximum(m, 1e-9)) / AGEING
    found = np.atleast_1d(1 / rates.values[-1])
    too_long = (1.5 if rates.ages[-1] <= 65 else 1.3) * suggested
    # Chance makes some of many small areas look so. A slip makes most of them look so.
    if (odd := found > too_long).mean() > 1 / 2:
        warn(
            f"People would live {found[first(odd)]:.0f} more years in the open group "
            f"{rates.label(-1)}, where the rates before it suggest {suggested[first(odd)]:.0f}. "
            "Life expectancy then comes out too high. Are the older ages cut off, or many of "
            "their deaths missing? If not, close the table at a higher age."
        )


def _doubt_row_numbers(rates: Schedule) -> bool:
    """Rates that climb to those of old age within 30 "years"."""
    if rates.ages[-1] > 30 or (rates.widths[:-1] > 1).any() or not _has_a_shape(rates):
        return False
    found = bool((rates.values[-1] > np.maximum(0.03, 5 * rates.values.min(axis=0))).all())
    if found:
        warn(
            f"{rates.name} has the death rates of old age at age {rates.ages[-1]}. Is its index "
            "the row number? It must be age: write pd.Series(values, index=ages)."
        )
    return found


def _has_a_shape(rates: Schedule) -> bool:
    """False for the examples of a classroom: a few groups, or one rate at all ages."""
    return len(rates.ages) >= FEWEST_GROUPS and bool((rates.values[-1] != rates.values[-2]).any())
