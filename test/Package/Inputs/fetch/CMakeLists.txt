cmake_minimum_required(VERSION 3.24)
project(Client LANGUAGES C CXX)

include(FetchContent)
FetchContent_Declare(Segno GIT_REPOSITORY ${SEGNO_URL} GIT_TAG ${SEGNO_COMMIT})
FetchContent_MakeAvailable(Segno)

add_executable(client client.cpp)
target_link_libraries(client PRIVATE Segno::Dialect)

# Left unbuilt, but its targets must exist.
add_library(unbuilt STATIC EXCLUDE_FROM_ALL client.cpp)
target_link_libraries(unbuilt PRIVATE Segno::Pipeline Segno::Runtime Segno::C)
