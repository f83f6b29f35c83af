# A simulation of Fig. 1 of Marks and Williams: ε = 0.01j on both sides, except ε22 = 0.
# The paper gives Zo and the length. The permittivity and the loss are assumed.
title: The paper's Fig. 1, simulated
frequency: { start: 0.1 GHz, stop: 40 GHz, points: 400 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: 0.01j, e22: 0 }
