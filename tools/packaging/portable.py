#!/usr/bin/python3
"""Builds an archive and a wheel that carry every library they need, with those libraries' notices."""
import argparse
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r"project\(brpsim VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
# The program brings its own C library and loader, so the system's may be of any age.
LAUNCHER = """#!/bin/sh
here=$(dirname "$(readlink -f "$0")")
GCONV_PATH="$here/glibc/gconv" exec "$here/glibc/{loader}" --library-path "$here/glibc:$here/lib" --argv0 brpsim \\
  "$here/lib/brpsim" "$@"
"""
COMMAND = '''"""Starts the program. It does not import the package, so it works under any version of Python."""
import os
import sys


def main():
    os.execv("/bin/sh", ["sh", os.path.join(os.path.dirname(__file__), "brpsim", "_program"), *sys.argv[1:]])
'''


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(file: Path) -> str:
    """Debian lists some files under /lib, and others under /usr/lib."""
    return output_of("dpkg-query", "--search", "*" + str(file.resolve()).removeprefix("/usr")).split(":")[0]


def bundle(binaries: list[Path], folder: Path, launcher: str) -> None:
    """Lays out the launcher, lib/ with the program, glibc/ and notices/."""
    libraries = {Path(path) for binary in binaries for path in re.findall(r"(/\S+) \(0x", output_of("ldd", binary))}
    packages = {library: package_of(library) for library in libraries}
    for part in ("lib", "glibc", "notices"):
        (folder / part).mkdir(parents=True)
    for library, package in packages.items():
        shutil.copy(library, folder / ("glibc" if package == "libc6" else "lib"))
    (c_library,) = (library for library in libraries if library.name == "libc.so.6")
    shutil.copytree(c_library.resolve().parent / "gconv", folder / "glibc/gconv")  # for files that are not in UTF-8
    output_of("strip", binaries[0], "-o", folder / "lib/brpsim")
    (loader,) = (library.name for library in libraries if library.name.startswith("ld-linux"))
    (folder / launcher).write_text(LAUNCHER.format(loader=loader))
    (folder / launcher).chmod(0o755)

    compiled_in = (ROOT / "tools/packaging/compiled-in.txt").read_text().split() + ["pybind11-dev"]
    names = sorted({*packages.values(), *compiled_in})
    for name in names:
        shutil.copy(f"/usr/share/doc/{name}/copyright", folder / "notices" / name)
    shutil.copytree("/usr/share/common-licenses", folder / "notices/common-licenses")
    sources = output_of("dpkg-query", "-W", "--showformat=${Package}: ${source:Package} ${source:Version}\\n", *names)
    (folder / "notices/README").write_text("The libraries are unchanged builds of these Debian sources:\n\n" + sources)


def write_archive(program: Path, scratch: Path, output: Path) -> Path:
    name = f"brpsim-{VERSION}-linux-{platform.machine()}"
    bundle([program], scratch / name, "brpsim")
    shutil.copy(ROOT / "README.md", scratch / name)
    shutil.copytree(ROOT / "docs", scratch / name / "docs")
    shutil.copytree(ROOT / "scenarios", scratch / name / "scenarios", ignore=shutil.ignore_patterns("src", "downloads"))
    return Path(shutil.make_archive(str(output / name), "gztar", scratch, name))


def write_wheel(plain_wheel: Path, scratch: Path, output: Path) -> None:
    output_of(sys.executable, "-m", "wheel", "unpack", plain_wheel, "--dest", scratch)
    top = scratch / f"brpsim-{VERSION}"
    (extension,) = top.glob("brpsim/_core*.so")
    bundle([(top / "brpsim/_program").rename(scratch / "program"), extension], top / "brpsim", "_program")
    output_of("strip", extension)
    output_of("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/lib", extension)
    (top / "_brpsim_command.py").write_text(COMMAND)
    info = top / f"brpsim-{VERSION}.dist-info"
    (info / "entry_points.txt").write_text("[console_scripts]\nbrpsim = _brpsim_command:main\n")
    (info / "WHEEL").write_text(re.sub(r"Tag: \w+-\w+-", "Tag: py3-none-", (info / "WHEEL").read_text()))
    output_of(sys.executable, "-m", "wheel", "pack", top, "--dest-dir", output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, nargs="?", default=ROOT / "build/portable", help="the folder for both")
    output = parser.parse_args().output.resolve()
    output.mkdir(parents=True, exist_ok=True)
    output_of(ROOT / "tools/setup/install.sh", "build", "python", "portable")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        offline = ["--no-index", "--no-build-isolation", "--no-deps"]
        output_of(sys.executable, "-m", "pip", "wheel", *offline, "-w", scratch, ROOT)
        (plain_wheel,) = scratch.glob("*.whl")
        write_wheel(plain_wheel, scratch, output)
        (scratch / "program").chmod(0o755)
        write_archive(scratch / "program", scratch, output)
    print(*sorted(output.glob(f"brpsim-{VERSION}-*")), sep="\n")


if __name__ == "__main__":
    main()
