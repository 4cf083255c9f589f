add_library(czsweep_report STATIC
  caution_marks.cpp
  condense.cpp
  convergence.cpp
  extrapolation.cpp
  families.cpp
  history.cpp
  latex.cpp
  normalised.cpp
  outcomes.cpp
  pivot.cpp
  populations.cpp
  print.cpp
  run_tables.cpp
  selection.cpp
  statistics.cpp
  status.cpp
  table.cpp)
add_library(czsweep::report ALIAS czsweep_report)
target_link_libraries(czsweep_report PUBLIC czsweep::store PRIVATE czsweep::design fmt::fmt)
