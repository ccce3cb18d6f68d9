# `cmake --install`, find_package(thetafsi), and `cpack`.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# A library that the user built may lie outside of the system's folders.
set_target_properties(thetafsi thetafsi_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS thetafsi_command)
install(TARGETS thetafsi EXPORT thetafsi INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/thetafsi TYPE INCLUDE)
install(DIRECTORY docs examples meshes DESTINATION "${CMAKE_INSTALL_DATADIR}/thetafsi"
  PATTERN "*-out" EXCLUDE)
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DATADIR}/thetafsi")

set(_package "${CMAKE_INSTALL_LIBDIR}/cmake/thetafsi")
install(EXPORT thetafsi NAMESPACE thetafsi:: FILE thetafsiConfig.cmake DESTINATION "${_package}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/thetafsiConfigVersion.cmake"
  COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/thetafsiConfigVersion.cmake" DESTINATION "${_package}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_CONTACT "The ThetaFSI project")
  set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # That finds only the libraries that are linked.
  file(REAL_PATH "${THETAFSI_gmsh_LIBRARY}" _gmsh)
  execute_process(COMMAND dpkg-query --search "${_gmsh}" OUTPUT_VARIABLE _owner ERROR_QUIET)
  string(REGEX MATCH "^[^:]+" CPACK_DEBIAN_PACKAGE_DEPENDS "${_owner}")
  include(CPack)
endif()
