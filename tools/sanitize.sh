#!/usr/bin/env bash
# Builds the program and the Catch2 tests with a sanitizer, and runs the tests. Further arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

preset=${1:-}
case $preset in
  asan | ubsan | tsan | sanitize) shift ;;
  *)
    echo "usage: tools/sanitize.sh asan|ubsan|tsan|sanitize [PYTEST ARGUMENT]..." >&2
    exit 2
    ;;
esac

left_out=(
  --ignore tests/python     # the interpreter cannot load an instrumented extension
  --ignore tests/packaging  # these build and install programs of their own
)
if [[ $preset != ubsan ]]; then
  left_out+=(
    # Open MPI has leaks and races of its own.
    --deselect tests/scenarios/test_long_runs.py::test_three_ranks
    --deselect tests/tools/test_cluster.py::test_ranks
    # Shadow memory takes terabytes of address space, and swells the peak.
    --deselect tests/scenarios/test_capacity.py::test_memory_
  )
fi

# GCC 12's runtimes may not start where the kernel randomises addresses widely. The build runs the tests' program too.
fixed_addresses=()
if setarch -R true 2>/dev/null; then fixed_addresses=(setarch -R); fi

cmake --preset "$preset" --log-level=WARNING
"${fixed_addresses[@]}" cmake --build --preset "$preset" --target brpsim brpsim_tests
status=0
"${fixed_addresses[@]}" ctest --preset "$preset" -j "$(nproc)" || status=$?
BRPSIM_PROGRAM="$PWD/build/$preset/brpsim" "${fixed_addresses[@]}" /usr/bin/python3 -m pytest "${left_out[@]}" "$@" ||
  status=$?
exit "$status"
