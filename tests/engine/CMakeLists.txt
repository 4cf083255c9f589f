add_subdirectory(design)
add_subdirectory(plan)
add_subdirectory(prony)

czsweep_add_test(test_engine
  SOURCES dispatch/test_cores.cpp dispatch/test_dispatch.cpp dispatch/test_ranks.cpp
          dispatch/test_shard.cpp
          report/test_cautions.cpp report/test_extrapolation.cpp report/test_formats.cpp
          store/test_journal.cpp store/test_store.cpp
  LIBRARIES czsweep::dispatch czsweep::report)
target_compile_options(test_engine PRIVATE -O0)
