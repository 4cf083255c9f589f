# How much the law of creep matters to the life of the PMMA plate of pmma.yaml. The series are made
# up, not measured: measured-creep.csv has a term in each decade, on a bell curve around 1e5 s, and
# relaxes to a fifth of the instantaneous modulus, as the single term does.
name: measured-creep
creeps:
  thirteen-terms:
    relaxation_terms: {file: measured-creep.csv}
  one-term:
    relaxation_terms: [[0.8, 1e5 s]]
grid:
  b: 18.5
  beta: 4
  material: [elastic, viscoelastic]
  creep: [thirteen-terms, one-term]
  sigma0: 58.1 MPa
  reference_time: 1 h
  crack_half_length: 0.1 mm
  load: {from: 20 MPa, to: 40 MPa, step: 5 MPa}
  critical_opening: 0.0016 mm
  youngs_modulus: 3100 MPa    # instantaneous
  poisson_ratio: 0.35
