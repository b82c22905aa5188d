# Builds a C library whose own build does not cross-compile: the FILES of SOURCE become NAME.
cmake_minimum_required(VERSION 3.22)
project(${NAME} LANGUAGES C)

list(TRANSFORM FILES PREPEND ${SOURCE}/)
file(GLOB sources ${FILES})
add_library(${NAME} STATIC ${sources})
install(TARGETS ${NAME})
list(FILTER sources INCLUDE REGEX "\\.h$")
install(FILES ${sources} TYPE INCLUDE)
