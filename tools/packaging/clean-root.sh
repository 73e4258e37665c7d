#!/usr/bin/env bash
# Tries the last commit in a bare Debian 12: the README's two commands in one root, and the package that they built in
# another. Needs root and the network. FOLDER keeps the bare system for the next time.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(realpath -m "${1:?usage: tools/packaging/clean-root.sh FOLDER}")

"$project/tools/setup/install.sh" clean-root
mkdir -p "$folder"
if [[ ! -d $folder/bare ]]; then
  debootstrap --variant=minbase bookworm "$folder/bare.new"
  mv "$folder/bare.new" "$folder/bare"
fi

# The mounts end with the namespace, so removing a root never reaches into /dev.
inside() {
  unshare --mount sh -ec 'mount --rbind /dev "$1/dev"; mount --rbind /proc "$1/proc"; mount --rbind /sys "$1/sys"
    exec chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin bash -ec "$2"' sh "$@"
}

from_source=$(mktemp -d "$folder/source.XXXX")
from_package=$(mktemp -d "$folder/package.XXXX")
trap 'rm -rf --one-file-system "$from_source" "$from_package"' EXIT
cp -a "$folder/bare/." "$from_source"
cp -a "$folder/bare/." "$from_package"

# Debian's installer writes this file and debootstrap does not. The browser tests reach their driver by that name.
echo '127.0.0.1 localhost' >"$from_source/etc/hosts"
git clone --quiet "file://$project" "$from_source/root/brpsim"
inside "$from_source" 'cd /root/brpsim; tools/quickstart.sh; tools/test.sh; cd build/release; cpack'

cp "$from_source"/root/brpsim/build/release/brpsim*.deb "$from_package/tmp"
inside "$from_package" 'apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /tmp/brpsim_*.deb
  mkdir /root/empty; cd /root/empty
  brpsim init settlement-designs; brpsim run settlement-designs.yaml; brpsim report settlement-designs.h5
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq /tmp/brpsim-dev_*.deb
  cmake -S /usr/share/brpsim/example -B build; cmake --build build; build/mysim run /usr/share/brpsim/example/study.yaml'
echo "Both work in a bare Debian 12."
