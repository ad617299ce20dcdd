cmake_minimum_required(VERSION 3.25)
project(axiwave VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Waves in pavements, boreholes and the ground, with their measured error")

option(AXIWAVE_WERROR "Make compiler warnings errors" OFF)
option(AXIWAVE_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)
include(CTest)
include(cmake/Dependencies.cmake)

add_compile_options(-Wall -Wextra -Wshadow -Wformat=2 -Wno-format-nonliteral -Wno-psabi
                    -Wno-missing-field-initializers -fno-math-errno -ffp-contract=fast
                    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=
                    $<$<BOOL:${AXIWAVE_WERROR}>:-Werror>)

# What every part is compiled with. The last definition keeps PETSc from wrapping MPI's functions.
add_library(axiwave_settings INTERFACE)
target_include_directories(axiwave_settings INTERFACE include src)
target_compile_definitions(axiwave_settings INTERFACE _GNU_SOURCE AW_VERSION="${PROJECT_VERSION}"
                           AW_GMSH_LIBRARY="${GMSH_SONAME}" AW_GMSH_PARTS=${GMSH_PARTS}
                           AW_PETSC_LIBRARY="${PETSC_SONAME}" AW_BLAS_LIBRARY="${BLAS_SONAME}"
                           AW_SOLVERS_MODULE="libaxiwave-solvers.so"
                           PETSC_HAVE_BROKEN_RECURSIVE_MACRO)
target_link_libraries(axiwave_settings INTERFACE axiwave_dependencies)

# A part includes only those before it: see docs/architecture.md.
set(parts base text formats case element physics plan mesh solve methods output run arrays study)
list(TRANSFORM parts REPLACE ".+" "src/\\0/*.c" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS ${patterns})
add_library(axiwave_objects OBJECT ${library_sources})
target_link_libraries(axiwave_objects PUBLIC axiwave_settings)
add_library(axiwave SHARED $<TARGET_OBJECTS:axiwave_objects>)
add_library(axiwave::axiwave ALIAS axiwave)
target_link_libraries(axiwave PRIVATE $<BUILD_INTERFACE:axiwave_settings>)
target_link_options(axiwave PRIVATE LINKER:--as-needed LINKER:--no-undefined)
target_include_directories(axiwave PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(axiwave PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# The library loads PETSc through this module, which speeds up MUMPS.
add_library(axiwave_solvers MODULE src/solvers/mumps_statistics.c src/solvers/vector_blas.c)
target_include_directories(axiwave_solvers PRIVATE src)
target_compile_definitions(axiwave_solvers PRIVATE _GNU_SOURCE)
target_link_libraries(axiwave_solvers PRIVATE PkgConfig::SOLVERS ${CMAKE_DL_LIBS})
target_link_options(axiwave_solvers PRIVATE LINKER:--no-as-needed)
set_target_properties(axiwave_solvers PROPERTIES OUTPUT_NAME axiwave-solvers)
add_dependencies(axiwave axiwave_solvers)

# The program sees only what the shared library exports.
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.c)
set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH package_from_bin "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_PREFIX}/${python_folder}")
if(SKBUILD)
  set(package_from_bin ../..)
endif()
add_executable(axiwave_program ${program_sources})
target_include_directories(axiwave_program PRIVATE src)
target_compile_definitions(axiwave_program PRIVATE _GNU_SOURCE AW_PYTHON="${AXIWAVE_PYTHON}"
                           AW_PACKAGE_FROM_BIN="${package_from_bin}")
target_link_libraries(axiwave_program PRIVATE axiwave)
set_target_properties(axiwave_program PROPERTIES OUTPUT_NAME axiwave)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/python SYMBOLIC)

if(SKBUILD)
  include(cmake/Wheel.cmake)
  return()
endif()
add_subdirectory(examples)
include(cmake/Install.cmake)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
