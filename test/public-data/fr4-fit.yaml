title: The laminate of a measured microstrip
lines:
  - { file: ../../../shared/data/fr4/MSL100.s2p, length: 100 mm }
  - { file: ../../../shared/data/fr4/MSL200.s2p, length: 200 mm }
band: { stop: 5 GHz }
fit:
  line:
    model: microstrip
    width: 3 mm
    thickness: 50 um
    metalResistivity: 1.712e-8
    roughness: 0.15 um
    substrate: { height: 1.55 mm, permittivity: 4, lossTangent: 0.01, at: 1 GHz }
  vary: [substrate.permittivity, substrate.lossTangent]
