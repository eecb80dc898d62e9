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
