add_library(czsweep_support STATIC
  file.cpp
  log.cpp
  text.cpp)
add_library(czsweep::support ALIAS czsweep_support)
target_include_directories(czsweep_support PUBLIC ..)
target_compile_definitions(czsweep_support PUBLIC CZSWEEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(czsweep_support PRIVATE Boost::headers fmt::fmt spdlog::spdlog)
