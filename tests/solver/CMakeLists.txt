add_subdirectory(published)
