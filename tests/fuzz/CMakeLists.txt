foreach(target formula scenario link table workbook)
    add_executable(mfg-fuzz-${target} EXCLUDE_FROM_ALL)
    target_link_libraries(mfg-fuzz-${target} PRIVATE mfg_import MfgFound::zip)
    target_link_options(mfg-fuzz-${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-fsanitize=fuzzer>)
    target_compile_definitions(mfg-fuzz-${target} PRIVATE MFG_FUZZ_TARGET=${target})
endforeach()

# One source serves them all, so it is linted once.
mfg_add_sources(mfg-fuzz-formula ${CMAKE_CURRENT_SOURCE_DIR})
target_sources(mfg-fuzz-scenario PRIVATE fuzz_targets.cpp)
target_sources(mfg-fuzz-link PRIVATE fuzz_targets.cpp)
target_sources(mfg-fuzz-table PRIVATE fuzz_targets.cpp)
target_sources(mfg-fuzz-workbook PRIVATE fuzz_targets.cpp)
