#pragma once

#include <string>

namespace mfg {

/// Whether another program has the file open in a way that forbids replacing it, as spreadsheets do on
/// Windows.
bool isHeldOpen(const std::wstring& path);

} // namespace mfg
