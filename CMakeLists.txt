cmake_minimum_required(VERSION 3.22)
project(gr-multipath VERSION 0.1.0 LANGUAGES CXX C)

option(MULTIPATH_WERROR "Treat compiler warnings as errors" "$ENV{MULTIPATH_WERROR}")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

include(GNUInstallDirs)
set(ENABLE_PYTHON OFF) # Keeps GNU Radio's package from choosing an interpreter for us.
find_package(Gnuradio 3.10 REQUIRED COMPONENTS fft)
find_package(pybind11 REQUIRED)
find_package(hwy REQUIRED)
find_package(embree REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)

add_compile_options(-Wall -Wextra $<$<BOOL:${MULTIPATH_WERROR}>:-Werror>)

add_subdirectory(lib)
add_subdirectory(python)
install(DIRECTORY grc/ DESTINATION share/gnuradio/grc/blocks)
