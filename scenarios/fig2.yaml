# A simulation after Fig. 2 of Marks and Williams: four estimates of the quartz line's Zo.
# The paper gives the length and Zo near 85 ohm. Everything else here is assumed.
title: The paper's Fig. 2, simulated with assumed geometry, pads and kit
frequency: { start: 0.25 GHz, stop: 40 GHz, points: 160 }
line:
  model: cpw
  length: 7.115 mm
  width: 73 um
  gap: 49 um
  thickness: 1.5 um # gold
  substrate: { permittivity: 3.78 }
discontinuities:
  a:
    # The probe sees less capacitance on quartz than on the GaAs that it was calibrated on.
    ladder:
      - { shuntC: -4 fF, tolerance: 20 % }
      - { seriesL: 2 pH, tolerance: 50 % }
kit:
  lengths: [550 um, 2.685 mm, 3.75 mm, 7.115 mm, 20.245 mm]
  noise: 0.0005
  repeatability: 0.0005
resistor: { resistance: 50 ohm, inductance: 12 pH, inductanceSigma: 2 pH }
capacitance: { value: 60.9 pF/m, sigma: 0.3 pF/m }
trials: 2000
