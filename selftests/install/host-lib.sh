# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the tests that run on the host share.

# shellcheck source=selftests/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../vm/lib.sh"
# shellcheck source=selftests/lib/assert.sh
. "$TOP/selftests/lib/assert.sh"
HERE=$TOP/selftests/install
VERSION=$(<"$TOP/VERSION")

# copy_project DIR: the files that a clone would have, as they are now.
copy_project()
{
	mkdir -p "$1"
	tar -c -C "$TOP" --exclude=./{.git,build} --exclude-from=<(sed 's|^/|./|; s|/$||' "$TOP/.gitignore") . |
		tar -x -C "$1"
}

# only_zram KSRC DIR
only_zram()
{
	mkdir -p "$2/drivers/block"
	cp -r "$1/drivers/block/zram" "$2/drivers/block"
}

# publish FOLDER KSRC X.Y.Z [NAME]: add a release to a mirror that is laid out like
# kernel.org's. It has KSRC's zram and little else. NAME is the version that it claims.
publish()
{
	local folder=$1/v${3%%.*}.x name=linux-${4:-${3%.0}} parts

	IFS=. read -ra parts <<<"$3"
	only_zram "$2" "$name"
	touch "$name"/{COPYING,drivers/Makefile}
	printf 'VERSION = %s\nPATCHLEVEL = %s\nSUBLEVEL = %s\n' "${parts[@]}" >"$name/Makefile"
	mkdir -p "$folder"
	tar -c --remove-files "$name" | xz -0 >"$folder/$name.tar.xz"
	(
		cd "$folder" || exit
		printf -- '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n'
		sha256sum linux-*
	) >"$folder/sha256sums.asc"
}
