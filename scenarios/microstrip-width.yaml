# Which width gives a board line the smallest error, when the etching varies from line to line?
title: Microstrip on a laminate, from its cross-section
frequency: { start: 2 GHz, stop: 40 GHz, points: 77 }
line:
  model: microstrip
  length: 8.5 mm
  width: 540 um
  thickness: 18 um
  metalResistivity: 1.72e-8 # copper
  roughness: 0.4 um
  substrate: { height: 254 um, permittivity: 3.66, lossTangent: 0.0037, at: 10 GHz }
discontinuities:
  a: { ladder: [{ shuntC: 20 fF, tolerance: 10 % }] }
kit:
  lengths: [0, 1 mm, 3 mm, 8.5 mm]
  noise: 0.001
  mismatch: { width: 5 um }
design: { lines: 4, maxLength: 8.5 mm, grid: 250 um }
sweep:
  line.width: [200 um, 350 um, 540 um, 800 um]
trials: 4000
