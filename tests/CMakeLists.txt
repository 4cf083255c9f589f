find_package(doctest QUIET)
if(NOT doctest_FOUND)
  message(STATUS "doctest was not found, so the tests are left out")
  return()
endif()

add_library(doctest_main OBJECT doctest_main.cpp)
target_link_libraries(doctest_main PUBLIC doctest::doctest)
target_compile_options(doctest_main PRIVATE -O0)

# The programs that CI also runs under the sanitizers.
add_custom_target(cpp_tests)

# Tests that take long are "thorough": a doctest suite, a pytest mark and a CTest label of that name.
# scripts/test leaves them to CI.

# czsweep_add_test(NAME [THOROUGH] SOURCES file... LIBRARIES target...) makes one doctest program.
# THOROUGH says that it has such a suite.
function(czsweep_add_test name)
  cmake_parse_arguments(arg "THOROUGH" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE doctest_main ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} --test-suite-exclude=thorough)
  set_tests_properties(${name} PROPERTIES LABELS cpp TIMEOUT 600)
  if(arg_THOROUGH)
    add_test(NAME ${name}_thorough COMMAND ${name} --test-suite=thorough)
    set_tests_properties(${name}_thorough PROPERTIES LABELS thorough TIMEOUT 600)
  endif()
  add_dependencies(cpp_tests ${name})
endfunction()

# Debian's Python modules are visible to its own interpreter, which may not be first on the PATH.
find_program(CZSWEEP_PYTHON python3 HINTS /usr/bin)

# czsweep_add_pytest(NAME LABEL ARGUMENT...) runs pytest, with the program in $CZSWEEP. These take
# longest, so their cost makes them start first.
function(czsweep_add_pytest name label)
  add_test(NAME ${name} COMMAND ${CZSWEEP_PYTHON} -B -m pytest -q -p no:cacheprovider ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} COST 100 TIMEOUT 900 ENVIRONMENT
    "CZSWEEP=$<TARGET_FILE:czsweep>;PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts")
endfunction()

add_subdirectory(reference)
add_subdirectory(solver)
add_subdirectory(engine)
add_subdirectory(end_to_end)
add_subdirectory(slurm)
czsweep_add_pytest(python_package python ${CMAKE_CURRENT_SOURCE_DIR}/python)
add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
