#pragma once

#include <cstddef>

namespace mfg::ui {

// The page that the program runs in. These are written in packaging/web/page.js; any thread may call them.
extern "C" {
void pageFillScreen(bool filled);
/// Writes as much as fits, and a zero.
void pageAddress(char* text, std::size_t room);
/// Shows a link in the address bar, or with an empty text, none.
void pageShowFragment(const char* fragment);
/// The chosen file is put among the program's own, and its path given to filePicked().
void pagePickFile(const char* extensions);
void pageDownload(const char* name, const char* bytes, std::size_t size);
}

} // namespace mfg::ui
