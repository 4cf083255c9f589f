add_library(czsweep_design STATIC
  distribution.cpp
  life_model.cpp
  sample_statistics.cpp
  search.cpp
  sobol.cpp
  uncracked_plate.cpp)
add_library(czsweep::design ALIAS czsweep_design)
# The search guesses from the solver's own model of the load.
target_link_libraries(czsweep_design
  PUBLIC czsweep::schema czsweep_solver_internals
  PRIVATE Boost::headers fmt::fmt)
