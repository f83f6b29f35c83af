# "zolab synth lab.yaml --out lab" writes the measured files that the programs beside this file read.
frequency: { start: 2 GHz, stop: 20 GHz, points: 10 }
line: { length: 2 mm, zo: 60 ohm, ereff: 5, loss: 0.5 dB/cm }
kit: { lengths: [200 um, 900 um, 2 mm] }
resistor: { resistance: 50 ohm }
