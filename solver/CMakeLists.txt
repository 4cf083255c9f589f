find_package(Boost 1.74 CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

add_library(czsweep_solver STATIC
  check.cpp
  converged/collocation/collocation.cpp
  converged/collocation/jacobian.cpp
  converged/collocation/newton.cpp
  converged/collocation/predictor.cpp
  converged/collocation/step_error.cpp
  converged/collocation/tip_stress.cpp
  converged/converged.cpp
  converged/equations/accepted_panels.cpp
  converged/equations/creep_integral.cpp
  converged/equations/damage_distribution.cpp
  converged/equations/damage_gradient.cpp
  converged/equations/damage_integral.cpp
  converged/equations/open_segment.cpp
  converged/equations/opening_shape.cpp
  converged/equations/profile.cpp
  converged/equations/zone.cpp
  converged/idle_time.cpp
  converged/marching/earlier_pass.cpp
  converged/marching/events.cpp
  converged/marching/longest_zone.cpp
  converged/marching/march.cpp
  converged/marching/opening_ahead.cpp
  converged/marching/starting_step.cpp
  converged/marching/stationary_crack.cpp
  converged/marching/stationary_steps.cpp
  converged/marching/step_size_controller.cpp
  converged/representation/accepted_steps.cpp
  converged/representation/quadrature.cpp
  converged/representation/resolution.cpp
  converged/representation/scheme.cpp
  converged/representation/step.cpp
  converged/representation/step_load.cpp
  converged/representation/step_quadrature.cpp
  converged/results/error_estimate.cpp
  converged/results/stress_history.cpp
  converged/results/tip_history.cpp
  kernels/damage_sums.cpp
  kernels/elementwise.cpp
  kernels/history_sums.cpp
  kernels/matrix_product.cpp
  kernels/opening_sums.cpp
  kernels/table_sums.cpp
  kernels/zone_integrals.cpp
  model/creep_law.cpp
  model/creep_series.cpp
  model/load_path.cpp
  model/relaxation.cpp
  model/tip_exponent.cpp
  model/uniform_state.cpp
  numerics/gauss.cpp
  numerics/lu.cpp
  numerics/root.cpp
  published/age_rule.cpp
  published/crack.cpp
  published/creep.cpp
  published/creep_field.cpp
  published/compressed_history.cpp
  published/forecast.cpp
  published/limits.cpp
  published/panels.cpp
  published/stress_history.cpp
  published/run.cpp
  published/stepper.cpp
  published/stress_record.cpp
  published/zone.cpp
  published/zone_group.cpp
  published/zone_point.cpp
  solve.cpp
)
add_library(czsweep::solver ALIAS czsweep_solver)
if(CZSWEEP_UNITY)
  # One unit a folder. Each kernel includes itself once for each instruction set, so it stays alone.
  set_target_properties(czsweep_solver PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources czsweep_solver SOURCES)
  foreach(source IN LISTS sources)
    if(source MATCHES "^(converged|model|numerics|published)/")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
    endif()
  endforeach()
endif()
# Users may link it into a shared library. Hidden symbols keep its calls direct even so.
set_target_properties(czsweep_solver PROPERTIES
  EXPORT_NAME solver POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_features(czsweep_solver PUBLIC cxx_std_20)
# The solver never reads errno, and setting it keeps square roots out of vector loops.
target_compile_options(czsweep_solver PRIVATE -fno-math-errno)
target_include_directories(czsweep_solver
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE .)
# Users of the installed library do not need Boost.
target_link_libraries(czsweep_solver PRIVATE $<BUILD_INTERFACE:Boost::headers> hwy::hwy)

# The solver with its private headers, for tests and benchmarks of its parts.
add_library(czsweep_solver_internals INTERFACE)
target_include_directories(czsweep_solver_internals INTERFACE .)
target_link_libraries(czsweep_solver_internals INTERFACE czsweep_solver Boost::headers hwy::hwy)
