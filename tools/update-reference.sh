#!/usr/bin/env bash
# Rewrites the pages under docs/reference from the declarations in the code.
set -euo pipefail
cd "$(dirname "$0")/.."
for topic in keys designs learners strategies metrics variables auction equilibrium; do
  build/release/brpsim list "$topic" --markdown >"docs/reference/$topic.md"
done

{
  echo '# Commands and their options'
  for command in $(build/release/brpsim --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p'); do
    printf '\n## %s\n\n```text\n%s\n```\n' "$command" "$(build/release/brpsim "$command" --help)"
  done
} >docs/reference/commands.md
