# Debian has a sim4 and a blastz of its own, so the tools keep to a folder that is not on the PATH.
if(CPACK_GENERATOR STREQUAL DEB)
    set(CPACK_PACKAGING_INSTALL_PREFIX /usr/lib/orthoweave)
endif()
