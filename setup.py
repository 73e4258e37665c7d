"""Builds the Python package's extension with CMake. CMAKE_ARGS adds arguments."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = ROOT / "build/wheel"  # as deep as the presets' folders, so that the compiler cache serves both
        settings = ["CMAKE_BUILD_TYPE=Release", "BRPSIM_BUILD_TESTS=OFF", "BRPSIM_WITH_MPI=OFF"]
        arguments = [f"-D{setting}" for setting in [*settings, f"Python_EXECUTABLE={sys.executable}"]]
        arguments += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), "-G", "Ninja", *arguments], check=True)
        subprocess.run(["cmake", "--build", str(build), "--target", "brpsim_python"], check=True)
        target = Path(self.get_ext_fullpath(extension.name))  # type: ignore[no-untyped-call]
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python/brpsim" / target.name, target)
        shutil.copy(build / "brpsim", target.with_name("_program"))


setup(
    version=re.findall(r"project\(brpsim VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    packages=["brpsim"],
    package_dir={"": "tools/python"},
    package_data={"brpsim": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("brpsim._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
