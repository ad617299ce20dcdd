# Finds the libraries, as the target axiwave_dependencies, and a Python that can draw.
find_package(PkgConfig QUIET)
find_package(MPI QUIET COMPONENTS C)

# All that is missing is named at once. Each row has a library, and its names in Debian and in
# conda-forge.
set(debian "")
set(conda "")
macro(need found in_debian in_conda)
  if(NOT ${found})
    string(APPEND debian " ${in_debian}")
    string(APPEND conda " ${in_conda}")
  endif()
endmacro()
need(PKG_CONFIG_FOUND pkg-config pkg-config)
need(MPI_C_FOUND libopenmpi-dev openmpi)
foreach(row "yaml-0.1;libyaml-dev;yaml" "jansson;libjansson-dev;jansson" "fftw3;libfftw3-dev;fftw"
            "uchardet;libuchardet-dev;uchardet" "cminpack;libcminpack-dev;cminpack"
            "zlib;zlib1g-dev;zlib" "expat;libexpat1-dev;expat" "PETSc;libpetsc-real-dev;petsc"
            "openblas;libopenblas-dev;openblas")
  list(POP_FRONT row module)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(HAS_${module} QUIET ${module})
  endif()
  need(HAS_${module}_FOUND ${row})
endforeach()
find_library(udunits2_LIBRARY udunits2)
find_library(segyio_LIBRARY segyio)
find_library(GMSH_LIBRARY gmsh)
find_path(GMSH_INCLUDE_DIR gmshc.h)
need(udunits2_LIBRARY libudunits2-dev udunits2)
need(segyio_LIBRARY libsegyio-dev segyio)
need(GMSH_INCLUDE_DIR libgmsh-dev gmsh)
if(debian)
  message(FATAL_ERROR "axiwave needs libraries that are not here. On Debian or Ubuntu, run\n"
          "  sudo apt install${debian}\nor in a conda environment\n"
          "  conda install -c conda-forge${conda}\nand then build again.")
endif()

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET
                  yaml-0.1 jansson>=2.13 uchardet cminpack fftw3 zlib expat)
pkg_check_modules(SOLVERS REQUIRED IMPORTED_TARGET PETSc>=3.18 openblas)

add_library(axiwave_dependencies INTERFACE)
target_link_libraries(axiwave_dependencies INTERFACE PkgConfig::LIBRARIES MPI::MPI_C
                      Threads::Threads Iconv::Iconv ${CMAKE_DL_LIBS} m)
target_link_libraries(axiwave_dependencies INTERFACE ${udunits2_LIBRARY} ${segyio_LIBRARY})

# PETSc, OpenBLAS and Gmsh are loaded at run time, by the names that their libraries give themselves.
function(read_headers library name)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers
                  COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" line "${headers}")
  set(${name}_SONAME ${CMAKE_MATCH_1} PARENT_SCOPE)
  set(${name}_HEADERS ${headers} PARENT_SCOPE)
endfunction()
foreach(library ${SOLVERS_LINK_LIBRARIES})
  if(library MATCHES "libpetsc[^/]*$")
    read_headers(${library} PETSC)
  elseif(library MATCHES "libopenblas[^/]*$")
    read_headers(${library} BLAS)
  endif()
endforeach()
read_headers(${GMSH_LIBRARY} GMSH)
target_include_directories(axiwave_dependencies SYSTEM INTERFACE ${SOLVERS_INCLUDE_DIRS}
                           ${GMSH_INCLUDE_DIR})
# So are Gmsh's largest libraries, one by one and from the last, where they lie beside it.
get_filename_component(gmsh_folder ${GMSH_LIBRARY} DIRECTORY)
string(REGEX MATCHALL "lib(TK|alglib)[^\n]*" gmsh_needs "${GMSH_HEADERS}")
set(GMSH_PARTS "")
foreach(name ${gmsh_needs})
  set(GMSH_PARTS "\"${gmsh_folder}/${name}\",${GMSH_PARTS}")
endforeach()

# The first python3 on the PATH may be one without the system's modules.
function(python_can_draw result candidate)
  execute_process(COMMAND ${candidate} -c "import matplotlib, vtkmodules"
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(SKBUILD) # a wheel's command names its own
  set(AXIWAVE_PYTHON python3)
endif()
find_program(AXIWAVE_PYTHON python3 HINTS /usr/bin VALIDATOR python_can_draw)
if(NOT AXIWAVE_PYTHON)
  message(WARNING "No Python has matplotlib and VTK; plots will need them")
  set(AXIWAVE_PYTHON python3)
endif()
