# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What "huffcomp-zram enable" adds to the machine, and how to take it away again.

ZRAM_DIR=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=packaging/dkms.sh
. "$ZRAM_DIR/../dkms.sh"

# It exists while the new zram is enabled. huffctl looks for it too.
RULE=/etc/modprobe.d/huffcomp-zram.conf

# each_hook FUNCTION: call "FUNCTION FILE DESTINATION".
each_hook()
{
	$1 debian-kernel /etc/kernel/postinst.d/huffcomp-zram &&
	$1 debian-kernel /etc/kernel/header_postinst.d/huffcomp-zram &&
	$1 modprobe.conf $RULE
}

add_hook()
{
	local file=$ZRAM_DIR/hooks/$1

	install -D -m "$(stat -c %a "$file")" "$file" "$2"
}

remove_hook()
{
	rm -f "$2"
}

disable_zram()
{
	each_hook remove_hook && remove_builds huffcomp-zram
}
