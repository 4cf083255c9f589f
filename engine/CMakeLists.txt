find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt 9.1 REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(HDF5 1.10.8 REQUIRED COMPONENTS C CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Most of a file's compile time goes on standard headers, so this takes about a third as long. It
# needs private names to be distinct within each library, which CI's sanitizer build checks.
set(CMAKE_UNITY_BUILD ${CZSWEEP_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CZSWEEP_UNITY)
  add_compile_options(-Wno-shadow)  # One file's private names are in scope in the next.
endif()

add_library(czsweep_support STATIC
  support/file.cpp
  support/log.cpp
  support/text.cpp)
add_library(czsweep::support ALIAS czsweep_support)
target_include_directories(czsweep_support PUBLIC .)
target_compile_definitions(czsweep_support PUBLIC CZSWEEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(czsweep_support PRIVATE Boost::headers fmt::fmt spdlog::spdlog)

add_library(czsweep_schema STATIC
  schema/dimension.cpp
  schema/json.cpp
  schema/run.cpp)
add_library(czsweep::schema ALIAS czsweep_schema)
target_link_libraries(czsweep_schema PUBLIC czsweep::solver czsweep::support PRIVATE fmt::fmt)

add_subdirectory(plan)

add_library(czsweep_store STATIC
  store/access.cpp
  store/annotations.cpp
  store/catalog.cpp
  store/cautions.cpp
  store/hdf5_objects.cpp
  store/hdf5_reader.cpp
  store/hdf5_support.cpp
  store/hdf5_writer.cpp
  store/journal.cpp
  store/lock.cpp
  store/merge.cpp
  store/messages.cpp
  store/paths.cpp
  store/records.cpp
  store/results.cpp
  store/run_result.cpp
  store/store.cpp
  store/summary.cpp)
add_library(czsweep::store ALIAS czsweep_store)
target_include_directories(czsweep_store SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
target_link_libraries(czsweep_store
  PUBLIC czsweep::plan
  PRIVATE fmt::fmt hdf5::hdf5_cpp hdf5::hdf5 Threads::Threads ZLIB::ZLIB)

add_library(czsweep_dispatch STATIC
  dispatch/coordinator.cpp
  dispatch/cores.cpp
  dispatch/dispatch.cpp
  dispatch/launcher.cpp
  dispatch/messages.cpp
  dispatch/result_queue.cpp
  dispatch/schedule.cpp
  dispatch/shard.cpp
  dispatch/signals.cpp
  dispatch/slurm.cpp
  dispatch/team.cpp
  dispatch/work_left.cpp
  dispatch/worker.cpp)
add_library(czsweep::dispatch ALIAS czsweep_dispatch)
target_link_libraries(czsweep_dispatch
  PUBLIC czsweep::store
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX Threads::Threads ${CMAKE_DL_LIBS})

add_library(czsweep_report STATIC
  report/caution_marks.cpp
  report/convergence.cpp
  report/extrapolation.cpp
  report/families.cpp
  report/history.cpp
  report/latex.cpp
  report/normalised.cpp
  report/outcomes.cpp
  report/pivot.cpp
  report/print.cpp
  report/run_tables.cpp
  report/selection.cpp
  report/status.cpp
  report/table.cpp)
add_library(czsweep::report ALIAS czsweep_report)
target_link_libraries(czsweep_report PUBLIC czsweep::store PRIVATE fmt::fmt)

add_library(czsweep_operations STATIC
  operations/describe_work.cpp
  operations/merge_files.cpp
  operations/progress.cpp
  operations/result_files.cpp
  operations/run_sweep.cpp
  operations/submit_sweep.cpp)
add_library(czsweep::operations ALIAS czsweep_operations)
target_link_libraries(czsweep_operations PUBLIC czsweep::dispatch czsweep::report PRIVATE fmt::fmt)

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
