# The whole experiment: physical pads, and error boxes found by a noisy multiline TRL calibration.
title: Six-line kit with pads, noise and probing errors
frequency: { start: 1 GHz, stop: 110 GHz, points: 219 }
line: { length: 5250 um, zo: 70 ohm, ereff: 5.2, loss: 1 dB/cm, lossAt: 10 GHz }
discontinuities:
  a:
    ladder: [{ shuntC: 3 fF, tolerance: 10 % }, { seriesL: 2 pH, tolerance: 20 % }]
kit:
  lengths: [200 um, 450 um, 900 um, 1800 um, 3500 um, 5250 um] # the thru first
  reflect: short
  noise: 0.001 # on every S-parameter, afresh at each frequency
  repeatability: 0.001 # at each contact
  lengthSigma: 0.3 um
  reflectAsymmetry: 0.002
trials: 5000
