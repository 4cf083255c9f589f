add_library(no_file_locks MODULE no_file_locks.cpp)
target_link_libraries(no_file_locks PRIVATE ${CMAKE_DL_LIBS})

# In two halves, which run side by side. The patterns start at the root, because pytest would put the
# build folder before a relative one.
set(quick ${CMAKE_CURRENT_SOURCE_DIR} -m "not thorough")
czsweep_add_pytest(end_to_end_a_to_l python ${quick} "--ignore-glob=/*/test_[!a-l]*.py")
czsweep_add_pytest(end_to_end_m_to_z python ${quick} "--ignore-glob=/*/test_[a-l]*.py")
czsweep_add_pytest(end_to_end_thorough thorough ${CMAKE_CURRENT_SOURCE_DIR} -m thorough)
