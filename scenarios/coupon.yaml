# A board's test coupon: three lengths of a masked, etched microstrip behind coaxial launches.
title: Coupon of a masked microstrip on a mid-loss laminate
frequency: { start: 50 MHz, stop: 20 GHz, points: 400 }
line:
  model: microstrip
  length: 6 in
  width: 7 mil
  topWidth: 6.2 mil
  thickness: 1 oz
  metalResistivity: 1.72e-8 # copper
  roughness: { model: huray, radius: 0.5 um, surfaceRatio: 1.2 }
  substrate: { height: 4 mil, permittivity: 3.65, lossTangent: 0.008, at: 10 GHz }
  coating: { thickness: 0.8 mil, permittivity: 3.8, lossTangent: 0.025, at: 10 GHz }
discontinuities:
  a: { ladder: [{ shuntC: 20 fF }, { seriesL: 60 pH }, { shuntC: 20 fF }] }
kit:
  lengths: [1 in, 2.3 in, 6 in]
  noise: 0.001
  contact: { capacitance: 2 fF, inductance: 5 pH, resistance: 0.02 ohm }
  mismatch: { width: 0.02 mil }
design: { for: multiline, lines: 3, thru: 1 in, maxLength: 6 in, grid: 0.1 in }
sweep:
  line.width: [6.5 mil, 7 mil, 7.5 mil]
trials: 2000
