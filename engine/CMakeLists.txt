find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt 9.1 REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(HDF5 1.10.8 REQUIRED COMPONENTS C CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_subdirectory(support)
add_subdirectory(schema)
add_subdirectory(prony)
add_subdirectory(design)
add_subdirectory(plan)
add_subdirectory(store)
add_subdirectory(dispatch)
add_subdirectory(report)
add_subdirectory(operations)

add_executable(czsweep
  cli/command.cpp
  cli/common.cpp
  cli/completion.cpp
  cli/convergence.cpp
  cli/help.cpp
  cli/history.cpp
  cli/main.cpp
  cli/merge.cpp
  cli/plan.cpp
  cli/python.cpp
  cli/run.cpp
  cli/solve.cpp
  cli/startup.cpp
  cli/stats.cpp
  cli/status.cpp
  cli/submit.cpp
  cli/table.cpp)
target_link_libraries(czsweep PRIVATE czsweep::operations CLI11::CLI11 fmt::fmt)
set_target_properties(czsweep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The argument parser runs once, and optimising it would take a large share of the build.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
# `plot` and `fit` look for the Python package here.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts/czsweep ${PROJECT_BINARY_DIR}/python/czsweep SYMBOLIC)

# The program loads this module only under a launcher; dispatch/launcher.cpp knows both its places.
if(CZSWEEP_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(CZSWEEP_MPI AND MPI_C_FOUND)
  add_library(czsweep_mpi MODULE dispatch/mpi_module.cpp)
  target_include_directories(czsweep_mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(czsweep_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(czsweep_mpi PRIVATE MPI::MPI_C)
  set_target_properties(czsweep_mpi PROPERTIES PREFIX "" OUTPUT_NAME czsweep-mpi SUFFIX .so
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(czsweep czsweep_mpi)
else()
  file(REMOVE ${PROJECT_BINARY_DIR}/czsweep-mpi.so)
endif()
