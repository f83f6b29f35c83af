# The best single line for the conventional method, beside the paper's 7.115 mm.
title: One quartz line for 8 to 40 GHz
frequency: { start: 8 GHz, stop: 40 GHz, points: 321 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: { distribution: normal, sigma: 0.01 } }
design: { for: conventional, maxLength: 10 mm, grid: 25 um, phaseMargin: 20 deg }
