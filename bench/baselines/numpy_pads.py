"""The work of scenarios/speed-pads.yaml in NumPy: a shunt C and a series L on each side, drawn once for each trial.

The comparison estimates depend on frequency here, so there are four summaries at each one.
Usage: python3 numpy_pads.py TRIALS
"""
import json
import sys

import numpy as np

ZO, ZR, LENGTH, EREFF = 85.0, 50.0, 7.115e-3, 2.39


def statistics(error: np.ndarray) -> dict:
    parts, size = (error.real.copy(), error.imag.copy()), abs(error)
    return {
        "mean": [part.mean() for part in parts],
        "covariance": np.cov(*parts).tolist(),
        "rms": np.sqrt(size @ size / size.size),
        "interval": [np.quantile(part, [0.025, 0.975]).tolist() for part in parts],
        "magnitude": np.quantile(size, [0.5, 0.95]).tolist(),
    }


rng = np.random.default_rng(1)
shape = (2, int(sys.argv[1]))
capacitance, inductance = rng.normal(5e-15, 0.5e-15, shape), rng.normal(8e-12, 1e-12, shape)

points = []
for f in np.linspace(0.1e9, 40e9, 400):
    omega = 2 * np.pi * f
    y, x = 1j * omega * ZR * capacitance, 1j * omega / ZR * inductance
    d = 1 + y * x
    through = 2 / (1 + x + y + d)
    outer, inner = (1 + x) * through - 1, (x + d) * through - 1
    # For the symmetric model, the estimate over Zo is the ratio of the pad's two diagonal ABCD elements.
    sides = 1 / d - 1

    gamma = 30 * np.log(10) / 20 * np.sqrt(f / 10e9) + 1j * omega * np.sqrt(EREFF) / 299792458
    step, z = (ZO - ZR) / (ZO + ZR), np.exp(-gamma * LENGTH)
    s, t = step * (1 - z * z) / (1 - (step * z) ** 2), z * (1 - step**2) / (1 - (step * z) ** 2)
    echo = s + (t * t - s * s) * inner[1]
    loop = through[0] / (1 - s * inner[1] - inner[0] * echo)
    s11, s21_squared = outer[0] + through[0] * echo * loop, (t * through[1] * loop) ** 2
    conventional = ZR / ZO * np.sqrt(((1 + s11) ** 2 - s21_squared) / ((1 - s11) ** 2 - s21_squared)) - 1
    points.append([statistics(error) for error in (conventional, sides[0], sides[1], sides.mean(axis=0))])

json.dump(points, sys.stdout)
