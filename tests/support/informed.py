"""A market of like informed BRPs on a linear ladder, and its equilibrium under a single price, worked out by hand."""
import dataclasses
import math
import random

SIZE_MW = 1000


@dataclasses.dataclass
class Informed:
    count: int = 6
    error_mw: float = 30
    own: float = 0.5
    system: float = 0.5
    common: float = 0
    external_mw: float = 120
    slope: float = 0.4
    impact: float = 0.1

    @property
    def a(self):
        return self.slope / (self.slope + self.impact)

    @property
    def overlap(self):
        """How much of its own signal a BRP expects in another's."""
        return self.system + self.common * (1 - self.system)

    @property
    def b(self):
        return self.a / (2 + (self.count - 1) * self.overlap)

    def variances(self, a, b):
        """Of the system imbalance and of the net purchase, when each BRP buys -a * forecast - b * signal."""
        n, forecast, signal = self.count, self.own * self.error_mw**2, self.system * self.external_mw**2
        noise = b**2 * (1 - self.system) * signal * (n * (1 - self.common) + n**2 * self.common)
        left = n * ((1 - a) ** 2 * forecast + self.error_mw**2 - forecast)
        imbalance = left + (self.external_mw * (1 - n * b * self.system)) ** 2 + noise
        return imbalance, n * a**2 * forecast + (n * b) ** 2 * self.system * signal + noise

    def exact(self):
        imbalance, purchase = self.variances(self.a, self.b)
        return {
            "forecast_closed:wind": self.a,
            "signal_response:wind": self.b,
            "abs_system_imbalance_mw": math.sqrt(2 * imbalance / math.pi),
            "system_cost": (self.slope * imbalance + self.impact * purchase) / 2,
        }

    def best_reply(self, b):
        return self.a, (self.a - (self.count - 1) * self.overlap * b) / 2

    def gain(self, a, b):
        """Of one BRP's best reply, in an hour, when all hold these slopes."""
        best_a, best_b = self.best_reply(b)
        squared_miss = (a - best_a) ** 2 * self.own * self.error_mw**2
        return (self.slope + self.impact) * (squared_miss + (b - best_b) ** 2 * self.system * self.external_mw**2)

    def scenario(self, learner=None, step_mw=2, **changes):
        reach_mw = 7 * math.hypot(self.external_mw, self.error_mw * math.sqrt(self.count))
        middles = [(k + 0.5) * step_mw for k in range(math.ceil(reach_mw / step_mw))]
        group = {
            "name": "wind",
            "count": self.count,
            "size_mw": SIZE_MW,
            "error": {"type": "normal", "sd": self.error_mw / SIZE_MW},
            "information": {"own": self.own, "system": self.system, "common": self.common},
            "options": {"from": -0.3, "to": 0.3, "count": 9},
        }
        return {
            "rounds": 20000,
            "burn_in": 10000,
            "replications": 16,
            "period": "1h",
            "day_ahead": {"price": 50},
            "intraday": {"market": {"impact": self.impact}},
            "external_imbalance_mw": {"type": "normal", "sd": self.external_mw},
            "balancing": {
                side: [{"mw": step_mw, "price": 50 + sign * self.slope * mw} for mw in middles]
                for side, sign in (("up", 1), ("down", -1))
            },
            "brps": [{**group, "learner": learner} if learner else group],
            "designs": [{"type": "single"}],
            "log": {"level": "summary"},
            **changes,
        }


def seeded_markets(counts, seed=16):
    draw = random.Random(seed)
    for count in counts:
        slope = draw.uniform(0.1, 1)
        yield Informed(
            count=count,
            error_mw=draw.uniform(15, 50),
            own=draw.uniform(0.25, 0.9),
            system=draw.uniform(0.15, 0.85),
            common=draw.choice([0, 0, 0.4]),
            external_mw=draw.uniform(60, 200),
            slope=slope,
            impact=slope * draw.uniform(0.05, 1),
        )


def means(result, case=0):
    return {name: metric["mean"] for name, metric in result["cases"][case]["metrics"].items()}
