find_package(yaml-cpp REQUIRED)
find_path(UDUNITS2_INCLUDE_DIR udunits2.h PATH_SUFFIXES udunits2 REQUIRED)
find_library(UDUNITS2_LIBRARY udunits2 REQUIRED)

add_library(czsweep_plan STATIC
  arguments.cpp
  commas.cpp
  complete.cpp
  contents.cpp
  design_keys.cpp
  document.cpp
  encoding.cpp
  expand.cpp
  grid_keys.cpp
  grid_outline.cpp
  names.cpp
  numbers.cpp
  out_of_range.cpp
  plan.cpp
  read_bytes.cpp
  rounding.cpp
  stated_moduli.cpp
  sweep.cpp
  tested_range.cpp
  units.cpp
  unused_keys.cpp
  values.cpp)
add_library(czsweep::plan ALIAS czsweep_plan)
target_include_directories(czsweep_plan SYSTEM PRIVATE ${UDUNITS2_INCLUDE_DIR})
# yaml-cpp's target gained its namespace in 0.8.
target_link_libraries(czsweep_plan
  PUBLIC czsweep::schema
  PRIVATE czsweep::design czsweep::prony Boost::headers fmt::fmt ${UDUNITS2_LIBRARY}
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
