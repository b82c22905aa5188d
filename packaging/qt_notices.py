"""Prints Qt's licence, and the notice of each library that Qt's own records list for the modules in use."""

import json
import sys
from pathlib import Path
from typing import Any

MODULES = {"qtcore", "qtgui", "qtwidgets", "qtopengl", "qtprintsupport", "qtsvg"}


def lines_of(entry: str | list[str]) -> list[str]:
    return [entry] if isinstance(entry, str) else entry


def notice_of(library: dict[str, Any], folder: Path, root: Path) -> str:
    own = lines_of(library.get("LicenseFile", [])) + library.get("LicenseFiles", [])
    standard = [root / "LICENSES" / f"{word.strip('()')}.txt" for word in library["LicenseId"].split()]
    files = [folder / name for name in own] or standard
    if "CopyrightFile" in library:
        files.insert(0, folder / library["CopyrightFile"])
    texts = [file.read_text(errors="replace") for file in files if file.exists()]
    heading = f"==== {library['Name']}: {library['License']} ===="
    return "\n\n".join([heading, *lines_of(library.get("Copyright", [])), *texts])


def main(roots: list[Path]) -> None:
    print("Qt is copyright The Qt Company Ltd and others.\n")
    print((roots[0] / "LICENSES" / "LGPL-3.0-only.txt").read_text())
    for root in roots:
        for record in sorted((root / "src").rglob("qt_attribution.json")):
            listed = json.loads(record.read_text(), strict=False)
            for library in listed if isinstance(listed, list) else [listed]:
                if library["QDocModule"] in MODULES:
                    print(f"\n{notice_of(library, record.parent, root)}")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
