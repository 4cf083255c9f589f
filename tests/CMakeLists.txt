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

# czsweep_add_test(NAME SOURCES file... LIBRARIES target... [ARGUMENTS flag...]) makes one doctest
# program.
function(czsweep_add_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES;ARGUMENTS" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE doctest_main ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} ${arg_ARGUMENTS})
  set_tests_properties(${name} PROPERTIES LABELS cpp TIMEOUT 600)
  add_dependencies(cpp_tests ${name})
endfunction()

# Debian's Python modules are visible to its own interpreter, which may not be first on the PATH.
find_program(CZSWEEP_PYTHON python3 HINTS /usr/bin)

# czsweep_add_pytest(NAME FOLDER) runs a folder of Python tests, with the program in $CZSWEEP.
function(czsweep_add_pytest name folder)
  add_test(NAME ${name} COMMAND ${CZSWEEP_PYTHON} -B -m pytest -q -p no:cacheprovider ${folder})
  set_tests_properties(${name} PROPERTIES LABELS python TIMEOUT 900 ENVIRONMENT
    "CZSWEEP=$<TARGET_FILE:czsweep>;PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts")
endfunction()

add_subdirectory(reference)
add_subdirectory(solver)
add_subdirectory(engine)
add_subdirectory(end_to_end)
add_subdirectory(slurm)
czsweep_add_pytest(python_package ${CMAKE_CURRENT_SOURCE_DIR}/python)
add_subdirectory(benchmarks)
