add_library(czsweep_plan STATIC dimension.cpp run.cpp)
add_library(czsweep::plan ALIAS czsweep_plan)
target_include_directories(czsweep_plan PUBLIC ..)
target_link_libraries(czsweep_plan PUBLIC czsweep::solver)
