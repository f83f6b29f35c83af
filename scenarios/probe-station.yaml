# A probe station's own errors, for the whole loop: design, rehearse, synth, extract, and design again.
title: Six lines on a probe station
frequency: { start: 2 GHz, stop: 110 GHz, points: 55 }
line: { model: rlgc, length: 5200 um, r: 400 ohm/m, l: 420 nH/m, c: 140 pF/m }
discontinuities:
  a: { ladder: [{ shuntC: 10 fF, tolerance: 5 % }] }
kit:
  lengths: [200 um, 350 um, 1200 um, 4900 um, 5100 um, 5200 um] # the thru first
  noise: 3e-4
  placement: 2 um
  contact: { capacitance: 0.3 fF, inductance: 1 pH, resistance: 0.02 ohm }
design: { lines: 6, thru: 200 um, maxLength: 5200 um, grid: 50 um }
trials: 2000
