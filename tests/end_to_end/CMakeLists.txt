add_library(no_file_locks MODULE no_file_locks.cpp)
target_link_libraries(no_file_locks PRIVATE ${CMAKE_DL_LIBS})

czsweep_add_pytest(end_to_end ${CMAKE_CURRENT_SOURCE_DIR})
