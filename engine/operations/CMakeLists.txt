add_library(czsweep_operations STATIC
  describe_work.cpp
  merge_files.cpp
  progress.cpp
  result_files.cpp
  run_sweep.cpp
  submit_sweep.cpp)
add_library(czsweep::operations ALIAS czsweep_operations)
target_link_libraries(czsweep_operations PUBLIC czsweep::dispatch czsweep::report PRIVATE fmt::fmt)
