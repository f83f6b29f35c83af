title: The largest result of a run
frequency: { start: 1 GHz, stop: 110 GHz, points: 100001 }
line: { length: 5 mm, zo: 70 ohm, ereff: 5.2, loss: 1 dB/cm, lossAt: 10 GHz }
discontinuities:
  a:
    all: { distribution: normal, sigma: 0.01 }
kit: { lengths: [200 um, 5 mm], noise: 0.001 }
resistor: { resistance: 50 ohm, resistanceSigma: 0.1 ohm }
capacitance: { value: 108 pF/m, tolerance: 1 % }
trials: 10
