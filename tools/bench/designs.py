"""The workload under each design, and under formulas."""


from harness import Bench, show

TWO_PRICE = {
    "price_short": "system_imbalance_mw < 0 ? marginal_price : day_ahead_price",
    "price_long": "system_imbalance_mw > 0 ? marginal_price : day_ahead_price",
}


def each_design(bench: Bench) -> None:
    built_in = bench.run(bench.workload(replications=32)).seconds
    for design in bench.command("list", "designs", "--json").json()["designs"]:
        name = design["name"]
        if design["status"] or name == "formula":
            timing = bench.run(
                bench.workload(replications=32, designs=[{"type": name, **(TWO_PRICE if name == "formula" else {})}])
            )
            show(name, f"{timing.seconds / built_in:.2f} times the cost of two_price")
