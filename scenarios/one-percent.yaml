# From "Zo to 1 % on this wafer" to line lengths and a placement tolerance. Run design, and then sensitivity.
title: Zo to 1 % on a wafer
frequency: { start: 5 GHz, stop: 110 GHz, points: 50 }
line: { length: 2 mm, zo: 55 ohm, ereff: 6.5, loss: 2 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { ladder: [{ shuntC: 15 fF, tolerance: 5 % }] }
kit:
  lengths: [200 um, 900 um, 2750 um, 3000 um] # the thru first
  noise: 3e-4
  placement: 4 um
  mismatch: { zo: 0.15 ohm, ereff: 0.01 }
  crosstalk: 0.1 fF
design: { lines: 4, thru: 200 um, maxLength: 3 mm, grid: 50 um }
sensitivity: { target: 1 %, samples: 10000 }
