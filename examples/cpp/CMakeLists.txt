cmake_minimum_required(VERSION 3.22)
project(fade LANGUAGES CXX C)
set(CMAKE_CXX_STANDARD 17)

find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks)
find_package(gnuradio-multipath REQUIRED)

add_executable(fade fade.cc)
target_link_libraries(fade gnuradio::gnuradio-multipath gnuradio::gnuradio-blocks)
