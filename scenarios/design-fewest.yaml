# How few lines will do, when the permittivity and the etching are both uncertain?
title: The fewest lines for a 45° margin from 4 to 67 GHz
frequency: { start: 4 GHz, stop: 67 GHz, points: 253 }
line: { zo: 50 ohm, ereff: 6.5, loss: 1 dB/cm, lossAt: 10 GHz }
design:
  for: multiline
  lines: auto
  phaseMargin: 45 deg
  thru: 200 um
  maxLength: 6 mm
  grid: 50 um
  tolerance: { length: 5 um, ereff: 3 % }
kit: { noise: 0.001 } # confirms the lengths by a simulated calibration
trials: 2000
