# The load that a cracked PMMA plate bears for ten years, with its scatter. The means are those of
# pmma.yaml. The distributions are made up, not measured.
#   czsweep run sweeps/allowable-load.yaml
#   czsweep stats allowable-load.h5 --quantity load
name: allowable-load
grid:
  crack_half_length: [0.1 mm, 0.5 mm, 2 mm]
  load: find
  target_life: 10 year
  b: {distribution: normal, mean: 18.5, sd: 0.6}
  beta: {distribution: uniform, from: 4, to: 12}
  critical_opening: {distribution: lognormal, median: 0.0016 mm, sd_log: 0.2}
  samples: 32
  tolerance: 1e-2  # 1 % of the life is under 0.1 % of the load.
  material: viscoelastic
  sigma0: 58.1 MPa
  reference_time: 1 h
  youngs_modulus: 3100 MPa
  poisson_ratio: 0.35
  viscosity: 2e7 MPa s
  retardation_time: 3.23e4 s
histories: none
