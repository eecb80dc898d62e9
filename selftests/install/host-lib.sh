# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the tests that run on the host share.

# shellcheck source=selftests/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../vm/lib.sh"
# shellcheck source=selftests/lib/assert.sh
. "$TOP/selftests/lib/assert.sh"
VERSION=$(<"$TOP/VERSION")

# copy_project DIR: the files that a clone would have, as they are now.
copy_project()
{
	mkdir -p "$1"
	tar -c -C "$TOP" --exclude=./{.git,build} --exclude-from=<(sed 's|^/|./|; s|/$||' "$TOP/.gitignore") . |
		tar -x -C "$1"
}
