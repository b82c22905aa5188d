# The language, and each flag that the compiler turns out to have.
include(CheckCXXCompilerFlag)
include(CheckCXXSourceCompiles)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
if(NOT EMSCRIPTEN)
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Sets `result` to those of the flags that the compiler accepts. MSVC reads GCC's flags in its own way.
function(mfg_accepted_flags result)
    set(accepted)
    foreach(flag ${ARGN})
        if(MSVC AND flag MATCHES "^/" OR NOT MSVC AND flag MATCHES "^-")
            string(MAKE_C_IDENTIFIER "MFG_HAS${flag}" has)
            check_cxx_compiler_flag(${flag} ${has})
            if(${has})
                list(APPEND accepted ${flag})
            endif()
        endif()
    endforeach()
    set(${result} ${accepted} PARENT_SCOPE)
endfunction()

# MSVC remarks on the attributes and pragmas that are meant for GCC and Clang.
mfg_accepted_flags(warning_flags -Wall -Wextra -Wpedantic -Wshadow /W3 /wd4068 /wd5030)
# Without contraction, the kernels' results do not depend on which vector instructions the processor has.
mfg_accepted_flags(language_flags -ffp-contract=off /utf-8 /permissive- /Zc:preprocessor /bigobj)
mfg_accepted_flags(kernel_flags -fno-trapping-math -fopenmp-simd)
mfg_accepted_flags(fastest_flags -O3)
mfg_accepted_flags(quick_to_compile_flags -O1)
mfg_accepted_flags(no_warning_flags -w /w)
add_compile_options(${warning_flags} ${language_flags})
if(MFG_WARNINGS_AS_ERRORS)
    mfg_accepted_flags(error_flags -Werror /WX)
    add_compile_options(${error_flags})
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\." AND NOT CMAKE_UNITY_BUILD)
    # In small files GCC 12 raises these on assigning a literal to a std::string. Joined builds still check them.
    add_compile_options(-Wno-array-bounds -Wno-restrict -Wno-stringop-overflow)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}") # Only the kernels gain from -O3.

if(WIN32)
    add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
endif()
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # There GCC does not align the stack for AVX, yet spills registers as if it had.
    mfg_accepted_flags(assembler_flags -Wa,-mbig-obj -Wa,-muse-unaligned-vector-move)
    add_compile_options(${assembler_flags})
    if(NOT assembler_flags MATCHES unaligned)
        add_compile_definitions(MFG_NO_WIDE_VECTORS)
    endif()
endif()

# Before version 20, libc++ keeps std::stop_token behind a flag, which users of the public header need too.
check_cxx_source_compiles("#include <thread>\nint main() { std::jthread thread; }" MFG_HAS_JTHREAD)
if(NOT MFG_HAS_JTHREAD)
    mfg_accepted_flags(stop_token_flags -fexperimental-library)
    add_compile_options(${stop_token_flags})
endif()

if(MFG_SANITIZE)
    # Instrumented code is slow to compile, so files share their headers.
    set(CMAKE_UNITY_BUILD ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 30)
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
    # In instrumented code GCC raises maybe-uninitialized inside std::stop_source. The release build still checks it.
    mfg_accepted_flags(sanitizer_flags -Og -g1 -Wno-maybe-uninitialized)
    add_compile_options(${sanitizer_flags} -fsanitize=${MFG_SANITIZE} -fno-sanitize-recover=all)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${MFG_SANITIZE})
endif()
