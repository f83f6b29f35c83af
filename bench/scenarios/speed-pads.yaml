title: Quartz line with toleranced pads, whose deviations vary with frequency
frequency: { start: 0.1 GHz, stop: 40 GHz, points: 400 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a:
    ladder: [{ shuntC: 5 fF, sigma: 0.5 fF }, { seriesL: 8 pH, sigma: 1 pH }]
trials: 200000
seed: 1
