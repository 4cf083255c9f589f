# The PMMA plate of pmma.yaml under loads that are not sudden.
name: rising-load
plate: &plate
  b: 18.5
  beta: 4
  sigma0: 58.1 MPa
  reference_time: 1 h
  crack_half_length: 0.1 mm
  critical_opening: 0.0016 mm
  youngs_modulus: 3100 MPa
  poisson_ratio: 0.35
load_paths:
  two-level: [[0, 0], [1 min, 0.85], [1 h, 0.85], [61 min, 1]]
grids:
  tensile-test:               # rupture_load_Pa is the strength at each rate
    <<: *plate
    stress_rate: {from: 1e-4 MPa/s, to: 10 MPa/s, count: 6, spacing: log}
  ramp-and-hold:
    <<: *plate
    load: 30 MPa
    loading_time: [0 s, 1 min, 1 h]
  two-level:
    <<: *plate
    load: 30 MPa
    load_path: two-level
