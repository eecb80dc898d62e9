# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the packaging scripts share.

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
VERSION=$(<"$TOP/VERSION")
# shellcheck source=kmod/zram/lib.sh
. "$TOP/kmod/zram/lib.sh"
umask 022
# The caller's make variables are not meant for the builds that DKMS and dpkg start.
unset MAKEFLAGS MAKELEVEL MFLAGS

# Whatever the umask of the clone was.
mode_of()
{
	[[ -x $1 ]] && echo 755 || echo 644
}

# copy_files DIR: the files named on standard input, keeping their relative paths.
copy_files()
{
	local file

	while read -r file; do
		install -D -m "$(mode_of "$TOP/$file")" "$TOP/$file" "$1/$file"
	done
}

# List all that kbuild needs for huffcomp.ko.
module_files()
{
	(cd "$TOP" && find Kbuild VERSION kmod uapi -path kmod/zram -prune -o -type f \
		\( -name '*.[ch]' -o -name '*.mk' -o -name '*.inc' -o -name '*.def' -o -name '[A-Z]*' \) \
		! -name '*.mod.c' -print)
}

# List all that huffcomp-zram needs to build zram, but for its hooks.
zram_files()
{
	(cd "$TOP" && find kmod/huffcomp.h kmod/zram packaging/dkms.sh packaging/zram/{*.sh,get-source} \
		-type f ! -name '*.ko' ! -name '.*')
}
