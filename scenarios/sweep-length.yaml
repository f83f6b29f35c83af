# The paper says that the conventional error is largest near multiples of half a wavelength.
title: Error against length and frequency
frequency: { start: 0.25 GHz, stop: 40 GHz, points: 160 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: { distribution: normal, sigma: 0.01 } }
sweep:
  line.length: { start: 0.2 mm, stop: 10 mm, points: 50 }
target: 10 %
trials: 4000
