# Which part of a probe pad should be controlled first?
title: Error budget of a probe pad
frequency: { start: 2 GHz, stop: 40 GHz, points: 191 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a:
    ladder: # from the instrument to the line
      - { seriesR: 0.1 ohm, sigma: 0.05 ohm } # the contact
      - { shuntC: 3 fF, tolerance: 30 % }
      - { seriesL: 5 pH, tolerance: 30 % }
sensitivity: { target: 2 % }
