# A simulation after Figs. 3 to 5 of Marks and Williams: one coplanar line on GaAs and on silicon.
# The geometry, the resistivities, the depletion layer and the kit are all assumed.
title: The paper's Figs. 3 to 5, simulated with assumed geometry and substrates
frequency: { start: 50 MHz, stop: 40 GHz, points: 200, spacing: log }
line:
  model: cpw
  length: 7.115 mm
  width: 73 um
  gap: 49 um
  thickness: 1.5 um # gold
  substrate: { permittivity: 11.7, resistivity: 10 ohm cm }
  insulator: { thickness: 0.5 um, permittivity: 11.7 } # the depletion layer of a Schottky contact
discontinuities:
  a: { ladder: [{ shuntC: 2 fF, tolerance: 50 % }] }
kit:
  lengths: [550 um, 1.2 mm, 2.685 mm, 3.75 mm, 7.115 mm]
  noise: 0.0002
# With cases, the lists are taken side by side.
cases: [GaAs, Si 5000 Ω cm, Si 300 Ω cm, Si 50 Ω cm, Si 10 Ω cm]
sweep:
  line.substrate.permittivity: [12.9, 11.7, 11.7, 11.7, 11.7]
  line.substrate.resistivity: [1e7 ohm cm, 5000 ohm cm, 300 ohm cm, 50 ohm cm, 10 ohm cm]
trials: 2000
