# A zolab scenario. A bare number is in SI units, and text may carry a unit.
version: 1
title: My line

frequency: { start: 1 GHz, stop: 40 GHz, points: 391 } # add spacing: log, or give a list
reference: 50 ohm # Zr, the impedance that the instrument is calibrated to

line:
  model: ideal # or rlgc, table, cpw, microstrip, stripline
  length: 5 mm
  zo: 70 ohm # may be complex: 70-2j ohm
  ereff: 5
  loss: 0.5 dB/cm
  lossAt: 10 GHz # with it, loss grows as √f; without it, loss is flat

# How each transition departs from a perfect connection: S11 = e11, S21 = 1 + e21, and so on.
discontinuities:
  a:
    all: { distribution: normal, sigma: 0.005 } # or disc or ring, with a radius
    # e11: 0.01j # a fixed value for one element
    reciprocal: true # e21 is the same draw as e12
    # ladder: [{ shuntC: 5 fF, tolerance: 10 % }, { seriesL: 8 pH }] # a physical pad
  # Without b, side B is like A and drawn independently. "b: same" takes the very same draw.
# Without a kit, the comparison method knows its error boxes exactly.
# kit:
#   lengths: [200 um, 650 um, 1600 um, 5 mm] # the thru first
#   noise: 0.001

trials: 10000 # or auto
seed: 1
