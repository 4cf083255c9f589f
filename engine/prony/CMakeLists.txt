add_library(czsweep_prony STATIC
  cells.cpp
  finite_element_input.cpp
  headings.cpp
  moduli.cpp
  read.cpp
  rows.cpp
  series.cpp
  table.cpp)
add_library(czsweep::prony ALIAS czsweep_prony)
target_link_libraries(czsweep_prony PUBLIC czsweep::schema PRIVATE fmt::fmt)
