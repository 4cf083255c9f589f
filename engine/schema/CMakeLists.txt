add_library(czsweep_schema STATIC
  bounds.cpp
  definitions.cpp
  dimension.cpp
  json.cpp
  run.cpp)
add_library(czsweep::schema ALIAS czsweep_schema)
target_link_libraries(czsweep_schema PUBLIC czsweep::solver czsweep::support PRIVATE fmt::fmt)
