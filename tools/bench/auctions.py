"""A very large order book, and a year on a meshed network. Both are read from CSV."""
import math
import random
from typing import Iterable

from harness import Bench, show


def table(bench: Bench, name: str, header: str, rows: Iterable[str]) -> dict[str, str]:
    (bench.scratch / name).write_text("\n".join([header, *rows]) + "\n")
    return {"file": name}


def million_orders(bench: Bench, draw: random.Random) -> dict[str, object]:
    def side(name: str) -> dict[str, str]:
        rows = (f"{name}{i % 500},{draw.uniform(1, 50):.1f},{draw.uniform(0, 200):.2f}" for i in range(500_000))
        return table(bench, f"{name}.csv", "party,mw,price", rows)

    return {"offers": side("seller"), "bids": side("buyer")}


def year_on_a_network(bench: Bench, draw: random.Random) -> dict[str, object]:
    """A ring of 100 nodes with 50 chords; three offers and an hourly load at each node."""
    nodes = range(100)
    ends = [(n, (n + 1) % 100) for n in nodes] + [(n, (n + draw.randint(2, 30)) % 100) for n in nodes[::2]]
    lines = (f"n{a},n{b},{draw.randint(40, 150)},{draw.uniform(0.5, 2):.2f}" for a, b in ends)
    offers = (f"g{n},{draw.randint(30, 90)},{draw.uniform(5, 120):.2f},n{n}" for n in nodes for _ in range(3))
    loads = (
        f"l{n},{90 + 30 * math.sin(hour * math.pi / 12) + draw.uniform(-10, 10):.1f},n{n},{hour}"
        for hour in range(1, 8761)
        for n in nodes
    )
    return {
        "lines": table(bench, "lines.csv", "from,to,limit_mw,reactance", lines),
        "offers": table(bench, "offers.csv", "party,mw,price,node", offers),
        "loads": table(bench, "loads.csv", "party,mw,node,period", loads),
    }


def large_auctions(bench: Bench) -> None:
    for label, market in [("a million orders", million_orders), ("8,760 hours on 100 nodes", year_on_a_network)]:
        timing = bench.command("auction", bench.write({"auction": market(bench, random.Random(1))}))
        show(label, f"{timing.seconds:.2f} s, {timing.peak_mb:.0f} MB")
