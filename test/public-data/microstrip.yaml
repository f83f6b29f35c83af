title: PCB microstrip from a field solver
frequency: { start: 1 GHz, stop: 50 GHz, points: 197 }
line: { model: table, file: ../../../shared/data/microstrip/microstrip_sim_gamma_z0.csv, length: 8.5 mm }
discontinuities:
  a:
    all: { distribution: disc, radius: 0.02 }
    reciprocal: true
