title: Measured FR-4 microstrip behind SMA connectors
lines:
  - { file: ../../../shared/data/fr4/MSL100.s2p, length: 100 mm }
  - { file: ../../../shared/data/fr4/MSL200.s2p, length: 200 mm }
