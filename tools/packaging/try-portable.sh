#!/usr/bin/env bash
# Runs the main job from the portable archive and wheel in a bare root of each Debian release that is named. Needs root
# and the network. FOLDER keeps the roots for the next time.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(realpath -m "${1:?usage: tools/packaging/try-portable.sh FOLDER RELEASE...}")
shift

"$project/tools/setup/install.sh" clean-root
job='brpsim init synthetic-record
  iconv -t UTF-16 synthetic-record.csv >record.csv
  brpsim assess record.csv --timezone Europe/Brussels --today two_price --reform single --settings 2 -o reform.html | head -3
  brpsim init own-formula; brpsim run own-formula.yaml --set replications=2 | head -1'
for release in "$@"; do
  root=$folder/$release
  # Python is there only to install the wheel. It brings none of brpsim's libraries.
  [[ -x $root/usr/bin/python3 ]] || debootstrap --variant=minbase --include=python3-venv "$release" "$root" >/dev/null
  rm -rf "$root/trial"
  mkdir -p "$root"/trial/{archive,wheel}
  cp "$project"/build/portable/brpsim-* "$root/trial"
  chroot "$root" env -i PATH=/usr/bin:/bin bash -ec "cd /trial; tar xf brpsim-*.tar.gz
    (PATH=\$(echo /trial/brpsim-*/):\$PATH; cd archive; $job)
    python3 -m venv venv; venv/bin/pip install --quiet --no-index --no-deps brpsim-*.whl
    (PATH=/trial/venv/bin:\$PATH; cd wheel; $job)
    test -s archive/reform.html -a -s wheel/reform.html -a -s archive/own-formula.h5 -a -s wheel/own-formula.h5"
  echo "Both work in a bare Debian $release."
done
