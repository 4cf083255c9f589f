# The four tables of Hakim and Mikhailov's paper. Each grid gives two of them: the rupture time,
# and the length of the cohesive zone at the delay time. Each point is solved twice: converged,
# and by the paper's own scheme.
name: rupture-tables
grids:
  against_beta:
    b: 4
    beta: [3, 2, 1, 2/3, 1/2]
    material: [elastic, viscoelastic]
    h: [auto, 4e-4]
  against_b:
    b: [4, 3, 2, 1, 2/3]
    beta: 1/2
    material: [elastic, viscoelastic]
    h: [auto, 4e-4]
histories: tips
