"""Has CMake build the package's solver. All else about the package is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, ext: Extension) -> None:
        work = Path(os.environ.get("MFG_PYTHON_WORK") or self.build_temp or "build").resolve()
        package = Path(self.get_ext_fullpath(ext.name)).resolve().parent
        settings = {
            "CMAKE_BUILD_TYPE": "Release",
            "CMAKE_UNITY_BUILD": "ON",
            "MFG_BUILD_PROGRAM": "OFF",
            "MFG_BUILD_PYTHON": "ON",
            "Python_EXECUTABLE": sys.executable,
            "pybind11_DIR": pybind11.get_cmake_dir(),
        }
        # Under pip, the tools that an earlier build found have gone.
        configure = ["-S", str(ROOT), "-B", str(work), "-UCMAKE_MAKE_PROGRAM"]
        configure += [f"-D{name}={value}" for name, value in settings.items()]
        configure += ["-GNinja"] if os.name != "nt" and shutil.which("ninja") else []
        configure += os.environ.get("CMAKE_ARGS", "").split()
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        build = ["--build", str(work), "--config", "Release", "--target", "_solver", "--parallel", jobs]
        install = ["--install", str(work), "--component", "python", "--prefix", str(package)]
        for arguments in (configure, build, install):
            subprocess.run(["cmake", *arguments], check=True)


setup(
    version=re.findall(r"project\(\w+ VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("mfg_explorer._solver", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
)
