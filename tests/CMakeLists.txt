# The assertions are on in this build of the library.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
add_library(axiwave_sanitized STATIC ${library_sources})
target_link_libraries(axiwave_sanitized PUBLIC axiwave_settings)
target_compile_options(axiwave_sanitized PUBLIC -O1 -g1 -UNDEBUG ${sanitizers}
                       $<$<BOOL:${AXIWAVE_FUZZ}>:-fsanitize=fuzzer-no-link>)
target_link_options(axiwave_sanitized PUBLIC ${sanitizers} LINKER:--as-needed)
set_target_properties(axiwave_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
# These take the compiler longer to optimise than the tests spend in them.
file(GLOB kernels ${PROJECT_SOURCE_DIR}/src/methods/*/kernels/*.c)
set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -O0)

# Without libFuzzer the targets are only compiled, so that they cannot rot.
foreach(reader case curve drops elevations log shot table units)
  if(AXIWAVE_FUZZ)
    add_executable(fuzz_${reader} fuzz/${reader}.c)
    target_link_libraries(fuzz_${reader} PRIVATE axiwave_sanitized -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT fuzz/${reader}.c)
    target_link_libraries(fuzz_${reader} PRIVATE axiwave_settings)
  endif()
endforeach()

pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(mpi_as_root OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1)
file(GLOB units CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/test_*.c)
foreach(source ${units})
  string(REGEX REPLACE "test_(.*)\\.c" "\\1" name ${source})
  foreach(flavour objects sanitized)
    string(REPLACE "_objects" "" test unit_${name}_${flavour})
    add_executable(${test} unit/${source})
    target_link_libraries(${test} PRIVATE axiwave_${flavour} PkgConfig::CMOCKA)
    add_test(NAME ${test} COMMAND ${test})
  endforeach()
  set_target_properties(unit_${name}_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  set_tests_properties(unit_${name}_sanitized PROPERTIES ENVIRONMENT
    "LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/unit/leaks.supp")
endforeach()

foreach(test unit_blas unit_blas_sanitized)
  target_sources(${test} PRIVATE ${PROJECT_SOURCE_DIR}/src/solvers/vector_blas.c)
endforeach()

add_executable(on_communicator on_communicator.c)
target_link_libraries(on_communicator PRIVATE axiwave MPI::MPI_C m)

add_executable(with_gmsh with_gmsh.c)
target_link_libraries(with_gmsh PRIVATE axiwave ${GMSH_LIBRARY})
target_include_directories(with_gmsh SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
add_library(meddle MODULE meddle.c)
target_compile_definitions(meddle PRIVATE _GNU_SOURCE)
target_link_libraries(meddle PRIVATE ${CMAKE_DL_LIBS})

add_test(NAME example COMMAND overlay)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "150 mm of asphalt: 40[45] um")

# Unless they yield, MPI's processes spin while they wait, and starve the suite beside them.
set(environment AXIWAVE_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1 ${mpi_as_root}
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none)
file(GLOB suites CONFIGURE_DEPENDS test_*.py)
foreach(suite ${suites})
  get_filename_component(name ${suite} NAME_WE)
  string(REPLACE "test_" "" name ${name})
  add_test(NAME ${name} COMMAND ${AXIWAVE_PYTHON} -m pytest -q --durations=8 -m "not long" ${suite})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
  file(STRINGS ${suite} has_long REGEX "mark\\.long")
  if(has_long)
    add_test(NAME ${name}_long COMMAND ${AXIWAVE_PYTHON} -m pytest -q -m long ${suite})
    set_tests_properties(${name}_long PROPERTIES ENVIRONMENT "${environment}" LABELS long
                         TIMEOUT 14400)
  endif()
endforeach()

# These suites load the library into the system's Python, which would bring its own, older OpenSSL.
if(EXISTS "$ENV{CONDA_PREFIX}/lib/libcrypto.so")
  set_property(TEST units resaved python install plots modes modes_long pick picks invert invert_long
               log pandas threads APPEND
               PROPERTY ENVIRONMENT LD_PRELOAD=$ENV{CONDA_PREFIX}/lib/libcrypto.so)
endif()

# These print the tables of the docs, and fail where a figure is out of bounds.
foreach(name accuracy paper absorbing_layers papers_explicit)
  add_test(NAME table_${name} COMMAND ${AXIWAVE_PYTHON} ${PROJECT_SOURCE_DIR}/benchmarks/${name}.py)
  set_tests_properties(table_${name} PROPERTIES ENVIRONMENT "${environment}" LABELS long
                       TIMEOUT 14400)
endforeach()

find_program(MICROMAMBA micromamba)
if(MICROMAMBA)
  add_test(NAME conda_long COMMAND ${PROJECT_SOURCE_DIR}/scripts/test-conda)
  set_tests_properties(conda_long PROPERTIES LABELS long TIMEOUT 14400 RUN_SERIAL TRUE)
endif()
