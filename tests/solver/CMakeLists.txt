add_subdirectory(published)
add_subdirectory(converged)
