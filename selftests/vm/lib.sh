# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the host side of the guest harness shares: paths and the cache.
set -euo pipefail
shopt -s inherit_errexit

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
VM=$TOP/selftests/vm
CACHE=$(realpath -m "${HUFFCOMP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/huffcomp}")
PATH=$PATH:/usr/sbin:/sbin
# The caller's make variables are not meant for the kernel's makefiles.
unset MAKEFLAGS MAKELEVEL MFLAGS
# The status of the kernel script when the archive has nothing to build against.
NOT_IN_ARCHIVE=4
# Nothing reads the test modules' debugging information, which is slow to make.
MODULE_FLAGS=(W=1 KCFLAGS="-g0 ${KCFLAGS-}")

TEST_LIB=$TOP/selftests/lib
# shellcheck source=selftests/lib/ktap.sh
. "$TEST_LIB/ktap.sh"

say()
{
	echo "# $*" >&2
}

die()
{
	echo "${0##*/}: $*" >&2
	exit 1
}

# Print the comment that opens the calling script, and exit with status $1.
usage()
{
	sed -nE '4,/^([^#]|$)/s/^# ?//p' "$0" >&$(($1 ? 2 : 1))
	exit "$1"
}

need()
{
	"$TOP/scripts/need-packages" "$@"
}

# cached ENTRY COMMAND...: unless $CACHE/ENTRY is complete, fill it by running
# COMMAND inside it. Concurrent callers wait, and an interrupted fill starts over.
cached()
{
	local dir=$CACHE/$1

	shift
	[[ -e $dir/.complete ]] && return
	mkdir -p "$CACHE"
	(
		flock 9
		[[ -e $dir/.complete ]] && exit
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir"
		"$@" >&2
		touch .complete
	) 9>"$dir.lock"
}

# The Debian architecture of a kernel, by the name that the kernel script takes.
kernel_arch()
{
	case $1 in
	arm64-*) echo arm64 ;;
	armhf) echo armhf ;;
	*) echo amd64 ;;
	esac
}

triplet()
{
	case $1 in
	amd64) echo x86_64-linux-gnu ;;
	arm64) echo aarch64-linux-gnu ;;
	armhf) echo arm-linux-gnueabihf ;;
	esac
}
