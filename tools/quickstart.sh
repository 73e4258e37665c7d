#!/usr/bin/env bash
# Installs what is missing, builds brpsim and runs the study of six settlement designs. Arguments go to `brpsim run`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/tools/setup/install.sh" build
(cd "$root" && cmake --preset release --log-level=WARNING && cmake --build --preset release --target brpsim) >&2

# An earlier log is kept.
log=settlement-designs.h5
for ((number = 2; ; number++)); do
  [[ -e $log ]] || break
  log=settlement-designs-$number.h5
done
"$root/build/release/brpsim" run "$root/scenarios/settlement-designs.yaml" -o "$log" "$@"
"$root/build/release/brpsim" report "$log" --force
