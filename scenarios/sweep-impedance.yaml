# The paper says that the conventional error is largest when Zo differs much from Zr.
title: Error against Zo/Zr
frequency: { start: 3 GHz, stop: 11 GHz, points: 81 } # clear of the half-wave points
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: { distribution: normal, sigma: 0.01 } }
sweep:
  line.zo: { start: 10 ohm, stop: 200 ohm, points: 39 }
