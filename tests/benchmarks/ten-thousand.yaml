# 10,000 converged runs, for profiling a whole sweep.
grid:
  b: {from: 2, to: 21, step: 1}
  gamma: {from: 0.05, to: 0.95, step: 0.1}
  delta_c: {from: 0.02, to: 0.5, step: 0.02}
  material: [elastic, viscoelastic]
