czsweep_add_test(test_converged THOROUGH
  SOURCES test_creep_laws.cpp test_equations.cpp test_histories.cpp test_limits.cpp test_loads.cpp
    test_model.cpp test_parts.cpp test_properties.cpp test_range.cpp test_sharing.cpp test_values.cpp
  LIBRARIES czsweep_solver_internals czsweep_reference)
