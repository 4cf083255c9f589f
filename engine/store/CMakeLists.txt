add_library(czsweep_store STATIC
  access.cpp
  annotations.cpp
  catalog.cpp
  cautions.cpp
  grid_links.cpp
  hdf5_definitions.cpp
  hdf5_objects.cpp
  hdf5_reader.cpp
  hdf5_support.cpp
  hdf5_writer.cpp
  journal.cpp
  lock.cpp
  merge.cpp
  messages.cpp
  paths.cpp
  records.cpp
  results.cpp
  run_result.cpp
  store.cpp
  summary.cpp)
add_library(czsweep::store ALIAS czsweep_store)
target_include_directories(czsweep_store SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
target_link_libraries(czsweep_store
  PUBLIC czsweep::plan
  PRIVATE fmt::fmt hdf5::hdf5_cpp hdf5::hdf5 Threads::Threads ZLIB::ZLIB)
