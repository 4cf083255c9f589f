czsweep_add_test(test_design
  SOURCES test_sampling.cpp test_search.cpp test_statistics.cpp
  LIBRARIES czsweep::design)
target_compile_options(test_design PRIVATE -O0)
