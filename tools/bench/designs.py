"""The workload under each design, and under formulas."""
from harness import Bench, show

TWO_PRICE = {
    "price_short": "system_imbalance_mw < 0 ? marginal_price : day_ahead_price",
    "price_long": "system_imbalance_mw > 0 ? marginal_price : day_ahead_price",
}


def each_design(bench: Bench) -> None:
    listed = bench.command("list", "designs", "--json").json()["designs"]
    designs = [{"type": design["name"]} for design in listed if design["status"]] + [{"type": "formula", **TWO_PRICE}]
    scenarios = {design["type"]: bench.workload(designs=[design]) for design in designs}
    for name, ratio in bench.cost_ratios(scenarios).items():
        show(f"{name}, cost over the workload's (at most 3)", f"{ratio:.2f}")
