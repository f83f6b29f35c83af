# Small deviations on the quartz line, for which the linear formulas hold almost everywhere.
title: Where the linear formulas hold on the quartz line
frequency: { start: 0.2 GHz, stop: 40 GHz, points: 200 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: { distribution: normal, sigma: 0.002 } }
trials: auto # enough for the verdicts
digits: 1
validate: { mapTrials: 100000 }
