cmake_minimum_required(VERSION 3.22)
project(Example LANGUAGES CXX)

if(MFG_SOURCE)
    # With a repository, use GIT_REPOSITORY and GIT_TAG in place of SOURCE_DIR.
    include(FetchContent)
    FetchContent_Declare(Mfg SOURCE_DIR ${MFG_SOURCE})
    FetchContent_MakeAvailable(Mfg)
else()
    find_package(Mfg REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE Mfg::mfg)
