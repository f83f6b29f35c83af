"""Times the NumPy sketch of the bench model on a simulated kit of probe-station, and prints its seconds for one kit.

Only the extraction is timed. The sketch is not part of zolab, so its folder is an argument.
Usage: python3 sketch_rehearsal.py SKETCH_FOLDER KIT_FOLDER
"""
import sys
import time
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from estimate import estimate

MICRONS = (200, 350, 1200, 4900, 5100, 5200)
RESISTANCE, INDUCTANCE, CAPACITANCE = 400, 420e-9, 140e-12


def columns(pattern):
    return np.loadtxt(next(Path(sys.argv[2]).glob(pattern)), comments=("!", "#"))


def parameters(pattern):
    return columns(pattern)[:, 1:].copy().view(complex).T


f = columns("short.s2p")[:, 0]
lines = [parameters(f"*-{length}um.s2p") for length in MICRONS]
jw = 2j * np.pi * f
gamma = np.sqrt((RESISTANCE + jw * INDUCTANCE) * jw * CAPACITANCE)  # the sketch needs the phase wraps

start = time.perf_counter()
found = estimate(f, lines, np.array(MICRONS) * 1e-6, parameters("short.s2p")[::3], -1, gamma)
assert "broadband" in found
print(time.perf_counter() - start)
