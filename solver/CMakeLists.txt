add_library(czsweep_solver STATIC check.cpp solve.cpp)
add_library(czsweep::solver ALIAS czsweep_solver)
target_include_directories(czsweep_solver PUBLIC include PRIVATE .)
