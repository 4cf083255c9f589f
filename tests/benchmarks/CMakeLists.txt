# scripts/bench builds this target, and runs every program here whose name starts with bench_.
add_custom_target(benchmarks)

function(czsweep_add_benchmark name library)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${library})
  add_dependencies(benchmarks ${name})
endfunction()

czsweep_add_benchmark(bench_census czsweep_solver_internals)
czsweep_add_benchmark(bench_converged czsweep_solver_internals)
czsweep_add_benchmark(bench_peak czsweep_solver_internals)
czsweep_add_benchmark(bench_published czsweep_transcription)
czsweep_add_benchmark(intake czsweep::dispatch)
czsweep_add_benchmark(study_errors czsweep_solver_internals)
target_include_directories(bench_peak PRIVATE .)
