"""Markets whose answers are known exactly."""
from program import market

COURNOT_MW = 20  # -mu / (N + 1), for four BRPs against mu = -100 MW
BETA = 0.5


def newsvendor(learner, size_mw=1, **changes):
    """The rest of the system sets the price, so c_short = (80 - 50) / 2 and c_long = (50 - 40) / 2."""
    return market(
        **{
            "rounds": 100000,
            "burn_in": 70000,
            "replications": 8,
            "log": {"level": "summary"},
            "external_imbalance_mw": {"type": "normal", "sd": 1000 * size_mw},
            "balancing": {"up": [{"mw": 1e9, "price": 80}], "down": [{"mw": 1e9, "price": 40}]},
            "brps": [
                {
                    "name": "brp",
                    "count": 4,
                    "size_mw": size_mw,
                    "error": {"type": "normal", "sd": 0.015},
                    "options": {"from": -0.03, "to": 0.03, "count": 13},
                    "learner": learner,
                }
            ],
            "designs": [{"type": "two_price"}],
            **changes,
        }
    )


def linear_ladder(step=0.25, reach=150):
    """m = 50 - BETA * S. Steps are centred on multiples of `step`, where it is exact."""

    def side(sign):
        return [{"mw": step if n else step / 2, "price": 50 + sign * BETA * step * n} for n in range(int(reach / step))]

    return {"up": side(1), "down": side(-1)}


def cournot(learner, **changes):
    return market(
        **{
            "rounds": 60000,
            "burn_in": 50000,
            "replications": 8,
            "log": {"level": "summary"},
            "external_imbalance_mw": -100,
            "balancing": linear_ladder(),
            "brps": [
                {
                    "name": "brp",
                    "count": 4,
                    "size_mw": 1000,
                    "options": {"from": 0, "to": 0.04, "count": 17},
                    "learner": learner,
                }
            ],
            "designs": [{"type": "single"}],
            **changes,
        }
    )
