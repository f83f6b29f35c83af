# The paper remarks that the thru and the 7.115 mm line alone gave much the same Zo as the whole kit.
# Up to what noise is that true? The thru's length, the permittivity, the loss and the ε are assumed.
title: A thru and one line as the whole kit, against noise
frequency: { start: 2 GHz, stop: 40 GHz, points: 381 }
line: { length: 7.115 mm, zo: 85 ohm, ereff: 2.39, loss: 0.3 dB/cm, lossAt: 10 GHz }
discontinuities:
  a: { all: 0.01j, e22: 0 } # as in Fig. 1, which gives the comparison method an error of 1 %
kit:
  lengths: [550 um, 7.115 mm] # add 2.685 mm and 3.75 mm to compare with a multiline kit
  noise: 0.001
sweep:
  kit.noise: { start: 1e-6, stop: 1e-2, points: 17, spacing: log }
trials: 2000
