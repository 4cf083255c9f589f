# The suite "thorough" would take minutes under the sanitizers.
czsweep_add_test(test_converged
  SOURCES test_creep_laws.cpp test_equations.cpp test_histories.cpp test_limits.cpp test_loads.cpp
    test_model.cpp test_parts.cpp test_properties.cpp test_range.cpp test_sharing.cpp test_values.cpp
  LIBRARIES czsweep_solver_internals czsweep_reference
  ARGUMENTS --test-suite-exclude=thorough)
add_test(NAME test_converged_thorough COMMAND test_converged --test-suite=thorough)
set_tests_properties(test_converged_thorough PROPERTIES LABELS thorough TIMEOUT 600)
