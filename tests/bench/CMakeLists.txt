find_package(benchmark REQUIRED)

add_executable(mfg-bench EXCLUDE_FROM_ALL)
mfg_add_sources(mfg-bench ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mfg-bench PRIVATE mfg_window_driver benchmark::benchmark MfgFound::boost)
