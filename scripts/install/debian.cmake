# The Debian package, which `cpack` makes in a build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The czsweep authors" CACHE STRING "Maintainer of the Debian package")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Solves Hakim and Mikhailov's cohesive zone model over a grid of parameters, and
stores delay times, rupture times and histories in one HDF5 file. It comes with
a Python package, an Octave loader, and the solver as a C++ library.")

# dpkg-shlibdeps adds the shared libraries. The solver's CMake package needs Highway's.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(package_list ${PROJECT_SOURCE_DIR}/scripts/packages.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${package_list})
file(STRINGS ${package_list} python_packages REGEX "^python ")
list(TRANSFORM python_packages REPLACE "^python " "")
list(JOIN python_packages ", " python_packages)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libhwy-dev, python3 (>= 3.10), ${python_packages}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, octave, openmpi-bin")

# Files that only this package has. The first puts the Python package on the system's path.
set(extras ${CMAKE_CURRENT_BINARY_DIR}/debian)
file(WRITE ${extras}/lib/python3/dist-packages/czsweep.pth "/usr/share/czsweep/python\n")
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${extras}/share/doc/czsweep/copyright COPYONLY)
set(CPACK_INSTALLED_DIRECTORIES ${extras} usr)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/prerm)

include(CPack)
