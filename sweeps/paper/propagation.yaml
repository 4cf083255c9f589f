# The growing crack, on the meshes of the paper's last convergence table.
name: propagation
grid:
  b: 4
  beta: 2
  material: [elastic, viscoelastic]
  h: [1/600, 1/1200, 1/2400, 1/4800, 1/9600, auto]
