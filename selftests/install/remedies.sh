# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The manual's recipes and huffctl's remedies, word for word, under systemd. The boot
# starts with zram-generator's swap on huffcomp, and zswap.compressor=huffcomp.

# shellcheck source=selftests/install/debian-lib.sh
. /test/install/debian-lib.sh

SWITCHING_RST=Documentation/switching.rst
SWAP_FILE=/swapfile

# Once systemd has reacted, there is swap, the pages come back, and new ones go out.
swap_is_intact()
{
	udevadm settle
	sleep 2
	wait_until sh -c '! systemctl list-jobs --no-legend | grep -v huffcomp-test | grep -q .'
	has /proc/swaps '^/'
	swap_in
	swap_out 512
}

# follow_recipe DOCUMENT PATTERN
follow_recipe()
{
	recipe "$@" >commands
	exits 0 bash -e commands
	swap_is_intact
}

# remedy_for ID: print it. Fails if huffctl does not see that problem.
remedy_for()
{
	huffctl --json | jq -er --arg id "$1" '.problems[] | select(.id == $id).remedy'
}

is_mended()
{
	! remedy_for "$1"
}

# follow_remedy ID: run its first command.
follow_remedy()
{
	exits 0 remedy_for "$1"
	sed "s/run '/\n/; s/.*\n//; s/'.*//; s/sudo //g; s|swapon PATH|swapon $SWAP_FILE|" out >commands
	exits 0 sh -e commands
	wait_until is_mended "$1"
	swap_is_intact
}

test_pages_wait_in_swap()
{
	swap_uses huffcomp
	swap_out 512
}

# adds_device DOCUMENT PATTERN LEVELS: beside zram0, which stays as it is.
adds_device()
{
	follow_recipe "$1" "$2"
	swap_uses huffcomp
	device=$(grep -o '^/dev/zram[1-9]' /proc/swaps)
	has "/sys/block/${device#/dev/}/huffcomp_levels" "^$3"
	swapoff "$device"
	wait_until zramctl --reset "$device"
}

test_recipes_add_a_device()
{
	level=$(huffctl get level)
	adds_device $SWITCHING_RST 'zramctl.*huffcomp' "$level -"
	adds_device $SWITCHING_RST 'level=3' '3 -'
	adds_device Documentation/recompression.rst recomp_algorithm "$level 4"
}

test_refused_changes_name_a_safe_way()
{
	huffctl train --force --output other.hct original >/dev/null 2>&1
	complains 6 'set TABLE in /etc/default/huffcomp, and reboot' huffctl table load other.hct
}

test_remedy_for_zswap_before_zram()
{
	echo lzo >$ZSWAP/compressor
	echo Y >$ZSWAP/enabled
	swap_is_intact
	exits 0 huffctl use zswap
	has err 'an old zswap pool'
	lacks err swapoff
	follow_remedy zswap_before_zram
}

test_way_back_needs_room()
{
	reserve=$(cat /proc/sys/vm/min_free_kbytes)
	trap 'echo "$reserve" >/proc/sys/vm/min_free_kbytes; rm /dev/shm/zeros' EXIT
	mkdir /sys/fs/cgroup/zeros
	echo 32M >/sys/fs/cgroup/zeros/memory.max
	sh -c 'echo 0 >/sys/fs/cgroup/zeros/cgroup.procs && exec head -c 120M /dev/zero' >/dev/shm/zeros
	# Memory that the kernel keeps free is not available.
	until awk '/^MemAvailable/ { exit $2 > 130000 }' /proc/meminfo; do
		echo $(($(cat /proc/sys/vm/min_free_kbytes) + 16384)) >/proc/sys/vm/min_free_kbytes
	done
	recipe $SWITCHING_RST 'algorithm zstd' >commands
	exits 1 bash commands
	has out 'No room'
	swap_uses huffcomp
	lacks /proc/swaps 'zram[1-9]'
}

test_way_back()
{
	follow_recipe $SWITCHING_RST 'algorithm zstd'
	lacks /proc/swaps zram0
	device=$(grep -o '^/dev/zram[1-9]' /proc/swaps)
	has "/sys/block/${device#/dev/}/comp_algorithm" '\[zstd]'
	has "/sys/block/${device#/dev/}/mm_stat" '^ *[0-9]{7}'
}

leave_zswap()
{
	recipe $SWITCHING_RST 'echo zstd' | bash -e
	follow_remedy zswap_old_pool
}

test_zswap_recipes_and_remedies()
{
	stop_generator
	swapoff -a
	dd if=/dev/zero of=$SWAP_FILE bs=1M count=64
	chmod 600 $SWAP_FILE
	mkswap $SWAP_FILE
	recipe $SWITCHING_RST '^huffctl use zswap' | bash -e
	follow_remedy zswap_no_swap

	echo 0 >$ZSWAP/max_pool_percent
	follow_remedy zswap_no_room
	if [ -e $ZSWAP/zpool ]; then
		echo zbud >$ZSWAP/zpool
		follow_remedy zswap_allocator
	fi
	echo N >$ZSWAP/enabled
	follow_remedy zswap_disabled
	leave_zswap
	follow_remedy zswap_fallback
	leave_zswap
}

test_remedies_for_a_missing_module()
{
	# A remedy has added the reserve.
	swapoff "$(grep -o '^/dev/zram[0-9]*' /proc/swaps)"
	wait_until rmmod zram
	wait_until rmmod huffcomp
	if [ -d "/lib/modules/$(uname -r)/build/include" ]; then
		dkms uninstall "huffcomp/$(cat /test/project/VERSION)"
		follow_remedy module_not_built
	fi
	[ -d /sys/module/huffcomp ] || follow_remedy module_not_loaded
}

test_pages_are_intact()
{
	swap_in
	swapoff $SWAP_FILE
	rm $SWAP_FILE
}
