# The six lengths, the thru included, that magnify noise least across the band.
title: Six lines for 8 to 150 GHz
frequency: { start: 8 GHz, stop: 150 GHz, points: 285 }
line: { zo: 50 ohm, ereff: 5.2 }
design: { for: multiline, lines: 6, maxLength: 5050 um, grid: 50 um }
