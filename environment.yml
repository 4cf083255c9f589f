# Everything that builds, runs and tests czsweep, for a user with no root. See docs/install.md.
name: czsweep
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Building and running
  - c-compiler
  - cxx-compiler
  - cmake
  - make
  - ninja
  - cli11
  - fmt
  - hdf5
  - libboost-devel
  - libhwy
  - openmpi
  - spdlog>=1.15
  - udunits2
  - yaml-cpp
  - zlib
  # The Python package
  - python>=3.10
  - h5py
  - matplotlib-base
  - openpyxl
  - pandas
  - scipy
  - xarray
  # Tests
  - doctest
  - h5netcdf
  - netcdf4
  - pytest
