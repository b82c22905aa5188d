# Defines MfgFound::qrcodegen, Project Nayuki's C library: the system's, else built from a folder or a download.
set(MFG_QRCODEGEN_SOURCE "" CACHE PATH "The sources of version 1.8.0 of QR-Code-generator, if the system has none")

find_library(MFG_qrcodegen_LIBRARY qrcodegen)
if(MFG_qrcodegen_LIBRARY AND NOT MFG_QRCODEGEN_SOURCE)
    mfg_find(qrcodegen HEADER qrcodegen.h LIBRARY qrcodegen)
    return()
endif()

mfg_source_folder(folder qrcodegen MFG_QRCODEGEN_SOURCE
    https://deb.debian.org/debian/pool/main/q/qr-code-generator/qr-code-generator_1.8.0.orig.tar.gz
    2ec0a4d33d6f521c942eeaf473d42d5fe139abcfa57d2beffe10c5cf7d34ae60)
enable_language(C)
add_library(mfg_qrcodegen STATIC ${folder}/c/qrcodegen.c)
add_library(MfgFound::qrcodegen ALIAS mfg_qrcodegen)
set_target_properties(mfg_qrcodegen PROPERTIES COMPILE_OPTIONS "${no_warning_flags}")
target_include_directories(mfg_qrcodegen SYSTEM PUBLIC ${folder}/c)
