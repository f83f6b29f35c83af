# Lengths that already exist: what do they cover, and which one line would help most?
title: Audit of a common six-line set
frequency: { start: 1 GHz, stop: 150 GHz, points: 299 }
line: { zo: 50 ohm, ereff: 5.2 }
design:
  audit: [0, 250 um, 700 um, 1600 um, 3300 um, 5050 um] # the thru first
  target: 1
  maxLength: 12 mm
  grid: 50 um
