#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# util-linux and e2fsprogs on a zram device that uses huffcomp. Paths keep the
# shell from running busybox's programs of the same names.

# shellcheck source=selftests/install/lib.sh
. "$(dirname "$0")/lib.sh"

start_zram()
{
	unload
	modprobe zram
	prints /dev/zram0 /bin/zramctl --find --size 32M --algorithm huffcomp
	prints huffcomp /bin/zramctl --raw --noheadings --output ALGORITHM /dev/zram0
}

test_zramctl_mkswap_swapon()
{
	start_zram
	/bin/mkswap /dev/zram0
	/bin/swapon /dev/zram0
	swap_through_huffcomp
	exits 1 rmmod huffcomp
	has err 'in use'
	/bin/swapoff /dev/zram0
	/bin/zramctl --reset /dev/zram0
	prints 0 huffctl get holders
}

test_ext4_fsck_checksums()
{
	start_zram
	modprobe ext4
	/bin/mkfs.ext4 -q -b 4096 -O metadata_csum /dev/zram0
	mount -t ext4 /dev/zram0 /mnt
	sample 512 >/mnt/code
	head -c 300000 /dev/urandom >/mnt/random
	cp -r /test/install /mnt/text
	seq 50000 >/mnt/text/numbers
	find /mnt -type f -exec md5sum {} + >sums
	umount /mnt

	echo 3 >/proc/sys/vm/drop_caches
	before=$(calls decompress)
	/bin/e2fsck -fn /dev/zram0
	mount -t ext4 /dev/zram0 /mnt
	md5sum -c sums
	[ "$(calls decompress)" -ge $((before + 400)) ] || fail "the files did not come from huffcomp"
}

run_tests "zram clients" zramctl_mkswap_swapon ext4_fsck_checksums
status=$?
unload && exit $status
