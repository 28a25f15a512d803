include(GNUInstallDirs)
set(app_id org.reticule.Reticule)
set(icons ${CMAKE_INSTALL_DATADIR}/icons/hicolor)

install(TARGETS reticule)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(NOT UNIX OR APPLE)
  return()
endif()

install(FILES ${app_id}.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${app_id}.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES ${app_id}.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/reticule.svg DESTINATION ${icons}/scalable/apps RENAME ${app_id}.svg)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

# Debian wants these two compressed, with no name or time in the header.
function(install_compressed name destination)
  configure_file(${name}.in ${name} @ONLY)
  execute_process(COMMAND gzip -9nkf ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} COMMAND_ERROR_IS_FATAL ANY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz DESTINATION ${destination})
endfunction()
# The project has no mailbox. Whoever publishes a package sets this to their own.
set(RETICULE_MAINTAINER "The Reticule contributors <reticule@example.org>" CACHE STRING "The package's Maintainer")
install_compressed(reticule.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_compressed(changelog ${CMAKE_INSTALL_DOCDIR})

set(CPACK_PACKAGE_CONTACT ${RETICULE_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "gene histories inside species trees and networks")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Reticule reconciles gene trees with a species tree or network, by parsimony or
by probability, under duplication, loss, transfer, gene conversion or lineage
sorting. It draws the history inside the species phylogeny, beside the graph
of all optimal histories, and exports SVG, PDF, PNG and interactive pages.
It has a window and a command line.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgvc${RETICULE_GVC_VERSION}, qt6-qpa-plugins, qt6-wayland, fonts-noto-core")
# For names in Chinese, Japanese and Korean.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-noto-cjk)
set(CPACK_STRIP_FILES ON)
include(CPack)
