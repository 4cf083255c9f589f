cmake_minimum_required(VERSION 3.22)
# C is listed because CMake's HDF5 search compiles a C probe.
project(czsweep VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Parallel parameter sweeps for creep fracture")

option(CZSWEEP_MPI "Build the module for runs under mpirun or srun, if MPI is found" ON)
option(CZSWEEP_WERROR "Treat compiler warnings as errors" OFF)
option(CZSWEEP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(CZSWEEP_UNITY "Compile each library as one unit, for a quick first build" OFF)
option(BUILD_TESTING "Build the tests and benchmarks" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CZSWEEP_WERROR}>:-Werror>)
# GCC 12 sees an overlap in every "x" + std::string (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)
endif()

if(CZSWEEP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1 -O1
                      -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Most of a file's compile time goes on standard headers, so this takes about a third as long. It
# needs private names to be distinct within each library, which CI checks.
set(CMAKE_UNITY_BUILD ${CZSWEEP_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CZSWEEP_UNITY)
  add_compile_options(-Wno-shadow)  # One file's private names are in scope in the next.
endif()

add_subdirectory(solver)
if(CZSWEEP_SANITIZE)
  # Outside the solver, optimising takes far longer than the time that it saves in the tests.
  add_compile_options(-O0)
endif()
add_subdirectory(engine)
add_subdirectory(scripts/install)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
