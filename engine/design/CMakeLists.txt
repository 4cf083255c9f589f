add_library(czsweep_design STATIC
  distribution.cpp
  life_model.cpp
  sample_statistics.cpp
  search.cpp
  sobol.cpp
  uncracked_plate.cpp)
add_library(czsweep::design ALIAS czsweep_design)
target_link_libraries(czsweep_design PUBLIC czsweep::schema PRIVATE Boost::headers fmt::fmt)
