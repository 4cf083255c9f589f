# scripts/bench runs every program here whose name starts with bench_.
add_executable(bench_published bench_published.cpp)
target_link_libraries(bench_published PRIVATE czsweep_transcription)

add_executable(bench_peak bench_peak.cpp)
target_include_directories(bench_peak PRIVATE .)
target_link_libraries(bench_peak PRIVATE czsweep_solver_internals)

add_executable(intake intake.cpp)
target_link_libraries(intake PRIVATE czsweep::dispatch)
add_executable(bench_converged bench_converged.cpp)
target_link_libraries(bench_converged PRIVATE czsweep_solver_internals)

add_executable(study_errors study_errors.cpp)
target_link_libraries(study_errors PRIVATE czsweep_solver_internals)
add_executable(bench_census bench_census.cpp)
target_link_libraries(bench_census PRIVATE czsweep_solver_internals)
