# find_package(gnuradio-multipath) gives the target gnuradio::gnuradio-multipath.
include(CMakeFindDependencyMacro)
find_dependency(Gnuradio 3.10)
include(${CMAKE_CURRENT_LIST_DIR}/gnuradio-multipathTargets.cmake)
