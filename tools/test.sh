#!/usr/bin/env bash
# Installs what is missing, builds everything and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup/install.sh build mpi python test
cmake --preset release --log-level=WARNING "$@"
cmake --build --preset release
ctest --preset release -j "$(nproc)"
/usr/bin/python3 -m pytest  # Debian's Python packages belong to this interpreter
