include(CMakeFindDependencyMacro)
find_dependency(Threads)

include("${CMAKE_CURRENT_LIST_DIR}/llgenTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/AddParser.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/AddTestSuite.cmake")
