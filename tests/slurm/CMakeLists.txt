# It starts Slurm's daemons as root, so it runs only on request: ctest -C Slurm -R slurm
add_test(NAME slurm CONFIGURATIONS Slurm
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/slurm/with-local-slurm
          ${CZSWEEP_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(slurm PROPERTIES TIMEOUT 1800 ENVIRONMENT CZSWEEP=$<TARGET_FILE:czsweep>)
