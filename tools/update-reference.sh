#!/usr/bin/env bash
# Rewrites the pages under docs/reference from the declarations in the code.
set -euo pipefail
cd "$(dirname "$0")/.."
for topic in keys designs learners strategies metrics variables auction equilibrium; do
  build/release/brpsim list "$topic" --markdown >"docs/reference/$topic.md"
done
