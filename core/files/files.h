#pragma once

#include "core/files/file_error.h"

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Paths are UTF-8 on every system.
namespace mfg {

/// Receives a file's bytes piece by piece.
using TextSink = std::function<void(std::string_view)>;

/// At most `limit` + 1 bytes of a file, so that the caller can refuse a larger one. Throws FileError.
std::string readFile(const std::string& path, std::int64_t limit);
void readFile(const std::string& path, std::int64_t limit, const TextSink& sink);

/// Throws FileError.
void createFolder(const std::string& path);

bool isFile(const std::string& path);
bool pathExists(const std::string& path);

/// Sorted. Empty if the folder cannot be read.
std::vector<std::string> fileNamesIn(const std::string& folder);

std::string pathIn(const std::string& folder, const std::string& name);

/// A name that no other thread or program will choose.
std::string uniqueFileName();

} // namespace mfg
