# Where in the (b, gamma) plane the crack starts with a jump. The paper has no such figure.
name: jump-map
grid:
  b: {from: 1, to: 32, count: 21, spacing: log}
  gamma: {from: 0.04, to: 0.88, step: 0.04}
  material: [elastic, viscoelastic]
  tolerance: 1e-3
  rupture_length: 1.0001   # A jump is found in full, and what follows it is not needed.
histories: none
