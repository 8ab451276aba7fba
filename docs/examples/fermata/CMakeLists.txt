cmake_minimum_required(VERSION 3.24)
project(Fermata LANGUAGES C CXX)

find_package(Segno REQUIRED)

add_executable(fermata Parser.cpp fermata.cpp)
target_link_libraries(fermata PRIVATE Segno::Pipeline)
