#!/usr/bin/env bash
# Builds the program for 64-bit ARM, and runs the pinned tests on it under qemu. Needs root and the network. FOLDER keeps
# the ARM libraries for the next time. Further arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$(realpath -m "${1:?usage: tools/packaging/try-aarch64.sh FOLDER}")
shift

tools/setup/install.sh build test aarch64
if [[ ! -d $root/usr/include ]]; then
  libraries=$(sed -n '/^\[build\]/,/^\[mpi\]/p' tools/setup/packages.txt | grep -e '-dev$' | paste -sd,)
  mmdebstrap --variant=extract --architectures=arm64 --include="$libraries,libstdc++-12-dev,libc6-dev" bookworm "$root"
  # Nothing was configured there, so the links that packages make for themselves are missing.
  for name in blas lapack; do
    ln -sf "$name/lib$name.so.3" "$root/usr/lib/aarch64-linux-gnu/lib$name.so.3"
    ln -sf "$name/lib$name.so.3" "$root/usr/lib/aarch64-linux-gnu/lib$name.so"
  done
  find "$root" -type l -lname '/*' -exec sh -c 'ln -sfn "$0$(readlink "$1")" "$1"' "$root" {} \;
fi

libraries=$root/usr/lib/aarch64-linux-gnu
PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$libraries/pkgconfig cmake -B build/aarch64 -G Ninja --log-level=WARNING \
  -DCMAKE_BUILD_TYPE=Release -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_SYSROOT="$root" \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE,PACKAGE}=ONLY -DHDF5_C_COMPILER_EXECUTABLE=OFF \
  -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$libraries:$root/lib/aarch64-linux-gnu" \
  -DBRPSIM_{BUILD_TESTS,WITH_MPI,WITH_PYTHON}=OFF
cmake --build build/aarch64 --target brpsim

printf '#!/bin/sh\nexec qemu-aarch64 -L "%s" "%s" "$@"\n' "$root" "$PWD/build/aarch64/brpsim" >build/aarch64/emulated
chmod +x build/aarch64/emulated
BRPSIM_PROGRAM=$PWD/build/aarch64/emulated /usr/bin/python3 -m pytest -n "$(nproc)" tests/pinned "$@"
