# For `pip install`, whose user may have a compiler and nothing else: fetches those libraries of headers that the
# system lacks, as conda-forge packs them.
function(mfg_fetch_headers header package checksum)
    find_path(found ${header} NO_CACHE)
    set(folder ${PROJECT_BINARY_DIR}/headers)
    if(NOT found AND NOT EXISTS ${folder}/include/${header})
        message(STATUS "The system has no ${header}, so ${package} is fetched from conda-forge.")
        file(DOWNLOAD https://conda.anaconda.org/conda-forge/linux-64/${package}.conda ${folder}/${package}.zip
            EXPECTED_HASH SHA256=${checksum})
        file(ARCHIVE_EXTRACT INPUT ${folder}/${package}.zip DESTINATION ${folder})
        file(ARCHIVE_EXTRACT INPUT ${folder}/pkg-${package}.tar.zst DESTINATION ${folder})
    endif()
endfunction()

mfg_fetch_headers(eigen3/Eigen/Core eigen-3.4.0-h54a6638_2
    a627704a4dc57459dbcdec8296c3f7f1801e53d441b7cadb56a2caa57920a5b3)
mfg_fetch_headers(boost/version.hpp libboost-headers-1.88.0-ha770c72_7
    88194078f2de6b68c40563871ccf638fd48cd1cf1d203ac4e653cee9cedd31a6)
mfg_fetch_headers(toml++/toml.h tomlplusplus-3.3.0-hcb278e6_0
    c731301896e33e177f0a9fed1867fa620072fb2598196fce1a4f6776e80f0b5c)
list(APPEND CMAKE_PREFIX_PATH ${PROJECT_BINARY_DIR}/headers)
