"""What a store can earn at best, by methods that share nothing with the program's."""
import math

import numpy as np
from scipy import optimize, sparse


def foresight_profit(prices, battery, start_mwh=0.0, hours=1.0):
    """The linear programme over purchases, sales and levels."""
    n, one_way, wear = len(prices), math.sqrt(battery.get("efficiency", 1)), battery.get("wear", 0)
    eye = sparse.eye(n)
    balance = sparse.hstack([-one_way * eye, eye / one_way, eye - sparse.eye(n, k=-1)])
    costs = np.concatenate([prices + wear, wear - prices, np.zeros(n)])
    bounds = [(0, battery["mw"] * hours)] * (2 * n) + [(0, battery["mwh"])] * n
    return -optimize.linprog(costs, A_eq=balance, b_eq=[start_mwh] + [0] * (n - 1), bounds=bounds).fun


def best_mean_profit(prices, chain, levels, wear):
    """By value iteration, for a lossless store that moves one level a round, at prices that follow a Markov chain."""
    prices, value = np.array(prices, float)[:, None], np.zeros((len(prices), levels + 1))
    for _ in range(2000):
        ahead = np.array(chain) @ value
        best = ahead.copy()
        best[:, 1:] = np.maximum(best[:, 1:], ahead[:, :-1] + prices - wear)
        best[:, :-1] = np.maximum(best[:, :-1], ahead[:, 1:] - prices - wear)
        gain, value = (best - value).mean(), best
    return gain
