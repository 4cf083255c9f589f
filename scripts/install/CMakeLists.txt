# What `cmake --install` and CPack take. The program and the Python package find their parts by
# relative paths, so bin, lib/czsweep and share/czsweep are fixed and the tree can move.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(scripts ${PROJECT_SOURCE_DIR}/scripts)

# The component `program` is all that a wheel needs beside the Python package.
set_target_properties(czsweep PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS czsweep DESTINATION bin COMPONENT program)
if(TARGET czsweep_mpi)
  install(TARGETS czsweep_mpi DESTINATION lib/czsweep COMPONENT program)
endif()
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME czsweep
        COMPONENT program)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/sweeps ${scripts}/octave DESTINATION share/czsweep
        COMPONENT program PATTERN "*.h5*" EXCLUDE)
install(DIRECTORY ${scripts}/slurm DESTINATION share/czsweep USE_SOURCE_PERMISSIONS
        COMPONENT program FILES_MATCHING PATTERN "*.sh")

install(DIRECTORY ${scripts}/czsweep DESTINATION share/czsweep/python
        COMPONENT python PATTERN __pycache__ EXCLUDE PATTERN ".*" EXCLUDE)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/czsweep COMPONENT manual)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CITATION.cff
              ${PROJECT_SOURCE_DIR}/LICENSE
        DESTINATION share/doc/czsweep COMPONENT manual)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/czsweep)
install(TARGETS czsweep_solver EXPORT czsweep ARCHIVE COMPONENT library INCLUDES DESTINATION include)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/solver/include/ DESTINATION include COMPONENT library)
install(EXPORT czsweep NAMESPACE czsweep:: FILE czsweep-targets.cmake DESTINATION ${package_dir}
        COMPONENT library)
write_basic_package_version_file(czsweep-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES czsweep-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/czsweep-config-version.cmake
        DESTINATION ${package_dir} COMPONENT library)

include(debian.cmake)
