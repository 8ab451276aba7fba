cmake_minimum_required(VERSION 3.24)
project(Client LANGUAGES C CXX)

find_package(Segno REQUIRED)
add_executable(client ../../../C/Inputs/compile.c)
target_link_libraries(client PRIVATE Segno::C)
