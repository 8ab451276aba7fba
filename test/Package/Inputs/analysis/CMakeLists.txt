cmake_minimum_required(VERSION 3.24)
project(Client LANGUAGES C CXX)

find_package(Segno REQUIRED)
add_executable(client client.cpp)
target_link_libraries(client PRIVATE Segno::Analysis)
