# Gives Orthoweave::lib, the algorithms, and Orthoweave::formats, which adds the readers and writers.
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/OrthoweaveTargets.cmake)
