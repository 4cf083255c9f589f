czsweep_add_test(test_prony SOURCES test_conversion.cpp test_reading.cpp LIBRARIES czsweep::prony)
target_compile_options(test_prony PRIVATE -O0)
