#!/usr/bin/env bash
# Installs what is missing, builds everything and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup/install.sh build mpi python test
cmake --preset release --log-level=WARNING "$@"
cmake --build --preset release
ctest --preset release -j "$(nproc)"
# Without a locale Python would set one, and the tests that build again would then miss the compiler cache.
export PYTHONCOERCECLOCALE=0
/usr/bin/python3 -m pytest -n "$(nproc)"  # Debian's Python packages belong to this interpreter
