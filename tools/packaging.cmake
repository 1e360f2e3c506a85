# Three Debian packages: the program, the MPI program, and the library with its headers.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Thermocline developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME thermocline)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The thermocline command, with its manual and examples.")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME thermocline-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "openmpi-bin, tzdata")
set(CPACK_DEBIAN_MPI_DESCRIPTION "The same command, for sweeps across a cluster.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libthermocline-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
    "libexpat1-dev, libfmt-dev, libhdf5-dev, libhowardhinnant-date-dev, libssl-dev, libsundials-dev, \
libtbb-dev, libyaml-cpp-dev, libzip-dev, tzdata")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ library, with its headers and CMake package.")

install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/docs COMPONENT program)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(DIRECTORY scenarios DESTINATION ${CMAKE_INSTALL_DATADIR}/thermocline COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/thermocline COMPONENT program)
include(CPack)
