# Life of a cracked PMMA plate against load and crack length, with the material data that Hakim
# and Mikhailov quote. They give no beta for PMMA, and constant-load tests cannot: 4 is a free choice.
name: pmma
grid:
  b: 18.5
  beta: 4
  material: [elastic, viscoelastic]
  sigma0: 58.1 MPa            # breaks an uncracked sample in reference_time
  reference_time: 1 h
  crack_half_length: [0.05 mm, 0.1 mm, 0.2 mm]
  load: {from: 20 MPa, to: 50 MPa, step: 5 MPa}
  critical_opening: 0.0016 mm
  youngs_modulus: 3100 MPa
  poisson_ratio: 0.35
  plane: stress
  viscosity: 2e7 MPa s
  retardation_time: 3.23e4 s
histories: tips
