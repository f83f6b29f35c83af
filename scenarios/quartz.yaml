# The paper's quartz line between two imperfect transitions.
# The paper gives Zo and the length. The permittivity and the loss are assumed.
title: Quartz line with random transitions
frequency: { start: 0.1 GHz, stop: 40 GHz, points: 400 }
line:
  length: 7.115 mm # half a wavelength at 13.6 GHz
  zo: 85 ohm
  ereff: 2.39
  loss: 0.3 dB/cm
  lossAt: 10 GHz # so the loss grows as √f
discontinuities:
  # All four ε of side A are independent. Side B is left out, so it is like A with draws of its own.
  a:
    all: { distribution: normal, sigma: 0.01 }
trials: 10000
seed: 1
# For "zolab sweep quartz".
sweep:
  line.zo: { start: 20 ohm, stop: 150 ohm, points: 27 }
