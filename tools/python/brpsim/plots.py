"""The usual plots. Each draws on `ax`, or on a new figure, and returns the axes."""
from typing import Any, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ._arguments import one_or_many
from ._core import InputError
from .commands import compare
from .log import Log

Cases = str | Sequence[str]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"]
# Plots of rounds read whole replications, up to about this many values a case.
MOST_VALUES = 2_000_000


def differences(log: Log, metric: str = "brp_cost", *, baseline: str | None = None, ax: Axes | None = None) -> Axes:
    """Paired differences from the baseline, with 95% intervals."""
    summary = log.summary(baseline)
    _require(metric, list(summary.index.unique("metric")))
    rows = summary.xs(metric, level="metric")
    ax = _axes(ax, f"{metric} less that of {baseline or log.cases[0]}", rows["unit"].iloc[0], "", "")
    for place, (case, row) in enumerate(rows.iterrows()):
        ax.plot(row["difference"], place, "o", color=_colour(log, case))
        ax.hlines(place, row["difference_low"], row["difference_high"], color=_colour(log, case))
    ax.axvline(0, color="grey", linewidth=0.8)
    ax.set_yticks(range(len(rows)), [_literal(case) for case in rows.index])
    ax.invert_yaxis()
    return ax


def learning_curves(log: Log, metric: str = "brp_cost", *, cases: Cases = (), ax: Axes | None = None) -> Axes:
    """The mean over replications, in a band that holds the middle 90% of them."""
    for case in _chosen(log, cases):
        trace = log.dataset(case, "trace")
        _require(metric, list(trace["quantity"].values))
        curve = trace.sel(quantity=metric)
        ax = _axes(ax, "round", "", metric, str(curve["unit"].values))
        rounds, values = curve["first_round"].values, curve["mean"].values
        ax.plot(rounds, values.mean(axis=0), color=_colour(log, case), label=_literal(case))
        ax.fill_between(rounds, *np.quantile(values, [0.05, 0.95], axis=0), color=_colour(log, case), alpha=0.2, lw=0)
    return _with_legend(ax)


def positions(log: Log, case: str, group: str, *, ax: Axes | None = None) -> Axes:
    """A heat map of how likely a group is to take each position, over time. Another zone's is "ZONE/GROUP"."""
    label = ":".join(reversed(group.split("/")))
    policy = log.dataset(case, f"policies/{label}")["probability"].mean("replication")
    ax = _axes(ax, "round", "", f"position of {group}", "fraction of size")
    mesh = ax.pcolormesh(policy["rounds_done"].values, policy["option"].values, policy.values.T, shading="nearest")
    ax.figure.colorbar(mesh, ax=ax, label="probability")
    return ax


def distribution(log: Log, metric: str = "system_imbalance_mw", *, cases: Cases = (), ax: Axes | None = None) -> Axes:
    """A histogram of the rounds after the burn-in."""
    for case in _chosen(log, cases):
        values, unit = _measured(log, case, metric)
        ax = _axes(ax, metric, unit, "density", f"per {unit}")
        ax.hist(values, 80, density=True, histtype="step", color=_colour(log, case), label=_literal(case))
    return _with_legend(ax)


def duration_curves(log: Log, metric: str = "price_short", *, cases: Cases = (), ax: Axes | None = None) -> Axes:
    """The share of rounds after the burn-in that reach each value."""
    shares = np.linspace(0, 1, 1001)
    for case in _chosen(log, cases):
        values, unit = _measured(log, case, metric)
        ax = _axes(ax, "share of rounds", "%", metric, unit)
        ax.plot(100 * shares, np.quantile(values, 1 - shares), color=_colour(log, case), label=_literal(case))
    return _with_legend(ax)


def price_against_imbalance(
    log: Log, metric: str = "price_short", *, cases: Cases = (), ax: Axes | None = None
) -> Axes:
    """Rounds spread evenly over the ranks of the imbalance and of the price, so that the extremes of both show."""
    for case in _chosen(log, cases):
        (imbalances, _), (prices, unit) = _measured(log, case, "system_imbalance_mw"), _measured(log, case, metric)
        ranks = np.linspace(0, len(prices) - 1, 1500).astype(int)
        shown = np.union1d(imbalances.argsort()[ranks], prices.argsort()[ranks])
        ax = _axes(ax, "system imbalance", "MW", metric, unit)
        ax.plot(imbalances[shown], prices[shown], ".", markersize=3, color=_colour(log, case), label=_literal(case))
    return _with_legend(ax)


def who_pays(log: Log, *, ax: Axes | None = None) -> Axes:
    """Each group's cost per MWh of portfolio, with 95% intervals."""
    cases = compare(log)["cases"]
    groups = list(dict.fromkeys(group for case in cases for group in case["groups"]))
    width = 0.8 / len(cases)
    for index, case in enumerate(cases):
        costs = [measures["cost_per_mwh"] for measures in case["groups"].values()]
        mean, low, high = (np.array([cost[key] for cost in costs], float) for key in ("mean", "low", "high"))
        places = [groups.index(group) - 0.4 + (index + 0.5) * width for group in case["groups"]]
        ax = _axes(ax, "", "", "cost per MWh of portfolio", costs[0]["unit"])
        ax.bar(places, mean, width, color=_colour(log, case["name"]), label=_literal(case["name"]))
        ax.vlines(places, low, high, color="black")
        ax.set_xticks(range(len(groups)), [_literal(group) for group in groups])
    return _with_legend(ax)


def _measured(log: Log, case: str, metric: str) -> tuple[NDArray[Any], str]:
    rounds = log.dataset(case, "rounds")
    _require(metric, [str(name) for name in rounds.data_vars])
    series = rounds[metric].sel(round=slice(log.attributes(case)["burn_in"], None))
    if series.size == 0:
        raise InputError(f"case '{case}' logged no round after the burn-in\n  fix: lower log.every and rerun")
    replications = max(1, MOST_VALUES // series.sizes["round"])
    return series.isel(replication=slice(replications)).values.ravel(), series.attrs["units"]


def _require(metric: str, metrics: list[str]) -> None:
    if metric not in metrics:
        raise InputError(f"there is no metric '{metric}' here\n  fix: use one of {', '.join(metrics)}")


def _chosen(log: Log, cases: Cases) -> list[str]:
    return one_or_many(cases) or log.cases


def _colour(log: Log, case: str) -> str:
    return COLOURS[log.cases.index(case) % len(COLOURS)]


def _literal(name: str) -> str:
    """Matplotlib would read what stands between dollar signs as a formula."""
    return name.replace("$", r"\$")


def _axes(ax: Axes | None, x_name: str, x_unit: str, y_name: str, y_unit: str) -> Axes:
    def label(name: str, unit: str) -> str:
        return _literal(name if unit in ("", "1") else f"{name} ({unit})")

    ax = plt.subplots(layout="constrained")[1] if ax is None else ax
    ax.set(xlabel=label(x_name, x_unit), ylabel=label(y_name, y_unit))
    return ax


def _with_legend(ax: Axes) -> Axes:
    ax.legend(frameon=False)
    return ax
