add_library(sweep_fuzzing OBJECT fuzzing.cpp)
target_link_libraries(sweep_fuzzing PUBLIC czsweep::plan)

czsweep_add_test(test_plan
  SOURCES test_bad_input.cpp test_creep_and_load.cpp test_grids.cpp test_physical.cpp test_typing.cpp
  LIBRARIES czsweep::plan sweep_fuzzing)
target_compile_options(sweep_fuzzing PRIVATE -O0)
target_compile_options(test_plan PRIVATE -O0)
target_compile_definitions(test_plan PRIVATE PROJECT_DIR="${PROJECT_SOURCE_DIR}")

# For long runs in a sanitizer build: fuzz_sweep SEED COUNT
add_executable(fuzz_sweep EXCLUDE_FROM_ALL fuzz_sweep.cpp)
target_link_libraries(fuzz_sweep PRIVATE sweep_fuzzing)
