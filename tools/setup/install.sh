#!/usr/bin/env bash
# Installs whichever packages of the named sections of packages.txt are missing: install.sh build test
set -euo pipefail

wanted=$(awk -v sections=" $* " '/^#/ {next} /^\[/ {gsub(/[][]/, ""); on = index(sections, " " $0 " "); next} on' \
  "$(dirname "$0")/packages.txt")
if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian, so nothing is installed. The build needs the equivalents of:" $wanted >&2
  exit 0
fi

missing=()
for package in $wanted; do
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

echo "Installing ${missing[*]}" >&2
as_root=()
((EUID == 0)) || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
