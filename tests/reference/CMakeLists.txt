# Link this to `#include "reference.hpp"`.
add_library(czsweep_reference INTERFACE)
target_include_directories(czsweep_reference INTERFACE .)
target_compile_definitions(czsweep_reference INTERFACE
                           CZSWEEP_REFERENCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(czsweep_reference INTERFACE czsweep::solver)
