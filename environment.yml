# The libraries and the compiler from conda-forge: see docs/building.md.
channels: [conda-forge]
dependencies:
  - c-compiler
  - cmake
  - ninja
  - pkg-config
  - gmsh>=4.13
  - petsc>=3.22=*real*
  - openmpi>=5
  - openblas>=0.3.28
  - fftw
  - udunits2
  - yaml
  - jansson
  - zlib
  - expat
  - uchardet
  - cminpack
  - segyio
  - cmocka
