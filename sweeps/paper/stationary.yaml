# The zone ahead of a crack that never starts, on the paper's six meshes.
name: stationary
grids:
  histories:            # The figures follow the point c(0.6) for a while after it joins the zone.
    b: 4
    beta: 2
    material: [elastic, viscoelastic]
    h: [0.04, 0.02, 0.01, 0.005, 0.0025, 0.00125]
    delta_c: inf
    t_end: 0.8
  convergence:
    b: 4
    beta: [2, 1/2]
    material: [elastic, viscoelastic]
    h: [0.04, 0.02, 0.01, 0.005, 0.0025, 0.00125, auto]
    delta_c: inf
    t_end: 0.6
histories: full
