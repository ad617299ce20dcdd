# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/axiwave)
set(data_folder ${CMAKE_INSTALL_DATADIR}/axiwave)
file(RELATIVE_PATH library_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
set_target_properties(axiwave_program PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_bin}")

install(TARGETS axiwave EXPORT axiwave)
install(TARGETS axiwave_program)
install(TARGETS axiwave_solvers DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY include/axiwave TYPE INCLUDE)
install(EXPORT axiwave NAMESPACE axiwave:: FILE axiwaveConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(axiwaveConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/axiwave.pc.in axiwave.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/axiwaveConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/axiwave.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY postprocess inputs meshes examples DESTINATION ${data_folder}
        PATTERN __pycache__ EXCLUDE)
# The Python package finds the library by a relative path. Only under /usr does Python look where
# the package lies, so elsewhere a .pth file leads there from the folders in which it does look.
install(DIRECTORY python/axiwave DESTINATION ${python_folder} PATTERN __pycache__ EXCLUDE)
file(RELATIVE_PATH library_from_package ${CMAKE_INSTALL_PREFIX}/${python_folder}/axiwave
     ${CMAKE_INSTALL_FULL_LIBDIR})
file(WRITE ${PROJECT_BINARY_DIR}/library.txt ${library_from_package})
file(WRITE ${PROJECT_BINARY_DIR}/axiwave.pth "../../python3/dist-packages\n")
install(FILES ${PROJECT_BINARY_DIR}/library.txt DESTINATION ${python_folder}/axiwave)
execute_process(COMMAND ${AXIWAVE_PYTHON} -c "import sys; print('%d.%d' % sys.version_info[:2])"
                OUTPUT_VARIABLE python_version OUTPUT_STRIP_TRAILING_WHITESPACE)
foreach(folder dist-packages site-packages)
  install(CODE "if(NOT CMAKE_INSTALL_PREFIX MATCHES \"^/usr/?$\")
    file(INSTALL \"${PROJECT_BINARY_DIR}/axiwave.pth\"
         DESTINATION \"\${CMAKE_INSTALL_PREFIX}/lib/python${python_version}/${folder}\")
  endif()")
endforeach()
install(FILES docs/axiwave.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CHANGELOG.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.1 EXCLUDE)
# The docs link to these folders as they lie in the checkout.
file(RELATIVE_PATH data_from_docs ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/axiwave)
file(RELATIVE_PATH include_from_docs ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(links ${PROJECT_BINARY_DIR}/doc-links)
file(MAKE_DIRECTORY ${links}/include)
foreach(folder inputs meshes examples)
  file(CREATE_LINK ${data_from_docs}/${folder} ${links}/${folder} SYMBOLIC)
endforeach()
file(CREATE_LINK ../${include_from_docs}/axiwave ${links}/include/axiwave SYMBOLIC)
install(DIRECTORY ${links}/ TYPE DOC)

# dpkg-shlibdeps finds what is linked. Gmsh, the units, MPI's launcher and Python are not.
string(REPLACE ".so." "" gmsh_package ${GMSH_SONAME})
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The axiwave project")
set(CPACK_PACKAGE_DESCRIPTION "Finite elements with a perfectly matched layer, for pavements, slabs\nand boreholes. The mesh, the layer and the step follow from a tolerance.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${gmsh_package}, libudunits2-data, openmpi-bin, python3, \
python3-numpy, python3-matplotlib, python3-pil, python3-vtk9 | python3-paraview")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, libopenmpi-dev, xauth, xvfb")
include(CPack)
