"""The intraday book, and a large day of block orders."""
import json
import math
import random
import subprocess

import yaml

from auctions import table
from harness import ROOT, Bench, show


def order_book(bench: Bench) -> None:
    matched = json.loads(subprocess.run(bench.program.parent / "tests/brpsim_book_bench", capture_output=True).stdout)
    show("million orders a second, on one thread (at least 5)", f"{matched['orders_per_s'] / 1e6:.0f}")
    scenario = yaml.safe_load((ROOT / "scenarios/intraday-book.yaml").read_text())
    scenario.update(rounds=35040, replications=1, designs=[{"type": "single"}])
    scenario["brps"][0]["count"] = 20
    show("a year of quarter-hours with 20 BRPs (under 10 s)", f"{bench.run(scenario).seconds:.1f} s")


def day_of_blocks(bench: Bench, draw: random.Random) -> dict[str, object]:
    """Blocks of one to twelve hours, priced around the market, with a tenth each curtailable, linked and exclusive."""
    def side(name: str, swing: float) -> dict[str, str]:
        rows = (f"{name}{k},{draw.uniform(10, 100) * (1 + swing * math.sin(t / 15)):.1f},{draw.uniform(0, 120):.2f},{t}"
                for t in range(1, 97) for k in range(52))
        return table(bench, f"{name}.csv", "party,mw,price,period", rows)

    blocks = []
    for number in range(200):
        length, mw = draw.randint(4, 48), draw.randint(5, 60)
        first = draw.randint(0, 96 - length)
        terms: dict[int, dict[str, object]] = {
            0: {"min_acceptance_ratio": 0.5},
            1: {"parent": f"b{number - 1}"},
            2: {"exclusive_group": f"g{number // 40}"},
        }
        blocks.append({"party": f"b{number}", "side": draw.choice(["sell", "sell", "buy"]),
                       "price": round(draw.uniform(30, 80), 2), **terms.get(number % 10, {}),
                       "mw": [mw * (first <= t < first + length) for t in range(96)]})
    return {"period": "15min", "offers": side("seller", 0), "bids": side("buyer", 0.3), "blocks": blocks}


def block_orders(bench: Bench) -> None:
    for seed in range(1, 6):
        timing = bench.command("auction", bench.write({"auction": day_of_blocks(bench, random.Random(seed))}), "--json",
                               repeats=1)
        result = timing.json()
        show(f"96 periods, 10,000 orders and 200 blocks, book {seed} (under 10 s)",
             f"{timing.seconds:.1f} s, {len(result['paradoxically_rejected'])} paradoxically rejected "
             + " ".join(result["warnings"]))
