find_package(Threads REQUIRED)

add_library(czsweep_transcription STATIC transcription.cpp)
target_include_directories(czsweep_transcription PUBLIC .)
target_link_libraries(czsweep_transcription PUBLIC czsweep_solver_internals)

czsweep_add_test(test_published THOROUGH
  SOURCES test_kernels.cpp test_references.cpp test_runs.cpp test_stress_tables.cpp
  LIBRARIES czsweep_reference czsweep_transcription Threads::Threads)
