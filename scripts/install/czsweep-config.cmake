# find_package(czsweep) gives the target czsweep::solver.
include(CMakeFindDependencyMacro)
find_dependency(hwy CONFIG)
include("${CMAKE_CURRENT_LIST_DIR}/czsweep-targets.cmake")
