# The start of the crack, in the case for which the paper finds a jump.
name: jump
grid:
  b: 4
  beta: 1/2
  material: [elastic, viscoelastic]
  h: [1e-3, 5e-4, 2.5e-4, auto]
