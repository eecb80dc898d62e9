# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Limits that are near, failures, and what can be seen of them.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

# later SECONDS COMMAND...: as if the machine had been up so much longer.
later()
{
	seconds=$1
	shift
	/bin/unshare --time --boottime "$seconds" --fork "$@"
}

# Eleven minutes on, as an ordinary user.
user_later()
{
	later 660 /bin/setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
}

# fill_swap MIB: swap that much out, or as much as fits.
fill_swap()
{
	for _ in $(seq "$1"); do head -c $((1 << 20)) $HEAP; done >/tmp/filling
	swap_out /tmp/filling
}

swap_on_huffcomp()
{
	clean_slate
	load_able_zram
	start_zram huffcomp
	start_swap /dev/zram0 -p 100
}

test_healthy_machine_raises_no_alarm()
{
	swap_on_huffcomp
	fill_swap 2
	is_healthy
	has out '^swap +2\.[0-9] MiB of 8.0 MiB in use$'
	lacks notes .
	exits 0 huffctl status --check
	prints '' find /run /dev/shm -name 'huffctl*' -o -name seen
}

test_swap_is_full_and_ram_is_not()
{
	swap_on_huffcomp
	fill_swap 10
	problem swap_too_small 'swap is (9[0-9]|100)% full, with [78]\.. MiB of 8.0 MiB, while [0-9.]+ MiB of .* RAM is available'
	lacks problems '^(swap|zram)_full'
	exits 7 huffctl status --check
	has out ^problem
	exits 7 huffctl --check --json
	exits 0 huffctl status

	start_swap $DISK -p 1
	problem zram_full 'zram0 is (9[0-9]|100)% full, .* go to the disk'
	lacks problems '^swap_'
	swapoff $DISK
	read_status
	follow swap_too_small
	is_healthy
	same_bytes /tmp/filling $SWAPPED
}

test_swap_and_ram_are_full()
{
	swap_on_huffcomp
	fill_swap 10
	reserve=$(cat /proc/sys/vm/min_free_kbytes)
	trap 'echo "$reserve" >/proc/sys/vm/min_free_kbytes' EXIT
	until awk '/^MemAvailable/ { exit $2 > 60000 }' /proc/meminfo; do
		echo $(($(cat /proc/sys/vm/min_free_kbytes) + 8192)) >/proc/sys/vm/min_free_kbytes
	done
	problem swap_full 'swap is .* full, .* programs are killed'
	mkswap $DISK
	follow swap_full
}

test_no_swap_despite_fstab()
{
	clean_slate
	modprobe huffcomp
	trap 'rm /etc/fstab' EXIT
	printf '# /dev/old none swap\n/dev/spare none swap noauto\n' >/etc/fstab
	is_healthy
	printf '%s\tnone\tswap\tsw\t0\t0\n' $DISK >>/etc/fstab
	problem swap_missing 'there is no swap, though /etc/fstab:3 '
	mkswap $DISK
	follow swap_missing
}

# After an error ext4 goes on writing in the background, so the count can move under a reading.
read_at_steady_count()
{
	for _ in 1 2 3 4 5; do
		read -r _ before _ <$ZRAM/io_stat
		read_status
		read -r _ writes _ <$ZRAM/io_stat
		[ "$writes" != "$before" ] || return 0
	done
	fail "writes go on failing"
}

# Its remedy comes too late for the file system, which stays read-only.
test_memory_limit_and_failed_writes()
{
	clean_slate
	load_able_zram
	echo huffcomp >$ZRAM/comp_algorithm
	echo 32M >$ZRAM/disksize
	echo 2M >$ZRAM/mem_limit
	mkfs.ext4 -q -b 4096 /dev/zram0
	modprobe ext4
	mount -t ext4 -o errors=remount-ro /dev/zram0 /mnt
	trap 'umount /mnt' EXIT
	is_healthy
	has out '^ +memory limit 2.0 MiB$'
	has status.prom '^huffcomp_zram_memory_limit_bytes.* 2097152$'

	exits 1 dd if=/dev/urandom of=/mnt/noise bs=1M count=4 conv=fsync
	# Or the journal's small blocks could still fit.
	echo 1M >$ZRAM/mem_limit
	mkdir /mnt/more
	sync
	echo 2M >$ZRAM/mem_limit
	exits 1 mkdir /mnt/last
	read_at_steady_count
	has problems '^zram_memory_limit zram0 uses [12]\.. MiB of its mem_limit of 2.0 MiB'
	has problems "^zram_io_errors zram0 has failed 0 reads and $writes writes.* /mnt has errors or has gone read-only"
	has status.json "\"memory_limit\":2097152,.*\"failed_writes\":$writes"
	has status.prom "^huffcomp_zram_failed_writes_total.* $writes\$"
	follow zram_memory_limit
	LOOKER=user_later
	problem zram_io_errors 'the file system at /mnt has errors or has gone read-only'

	echo 0 >$ZRAM/mem_limit
	umount /mnt
	e2fsck -fy /dev/zram0 || [ $? -eq 1 ]
	mount -t ext4 /dev/zram0 /mnt
	LOOKER=as_user
	read_status
	LOOKER=user_later
	is_healthy
}

fail_a_write()
{
	echo 4K >$ZRAM/mem_limit
	exits 1 dd if=/dev/urandom of=/dev/zram0 bs=4096 count=1 oflag=direct
	echo 0 >$ZRAM/mem_limit
}

test_old_failures_raise_no_alarm()
{
	clean_slate
	load_able_zram
	start_zram huffcomp
	traffic
	fail_a_write
	exits 7 huffctl status --check
	exits 7 later 500 huffctl status --check
	exits 0 later 660 huffctl status --check
	has out '^ +failed 0 reads and 1 writes$'
	# Root's record serves a user who has never looked.
	exits 0 user_later huffctl status --check

	fail_a_write
	exits 7 user_later huffctl status --check
	exits 0 later 1320 /bin/setpriv --reuid=65534 huffctl status --check
}

# Blocks that wait on the backing device can be damaged there.
test_decode_errors()
{
	clean_slate
	load_able_zram
	echo $DISK >$ZRAM/backing_dev
	echo yes >$ZRAM/compressed_writeback
	start_zram huffcomp
	dd if=/tmp/pages of=/dev/zram0 bs=4096 oflag=direct 2>/dev/null
	echo all >$ZRAM/idle
	echo idle >$ZRAM/writeback
	is_healthy
	has out "^ +backing device $DISK, holds 256.0 KiB\$"
	has status.json "\"backing_device\":\"$DISK\",\"written_back\":262144,"
	has status.prom "^huffcomp_zram_backing_info.*\"$DISK\"\\} 1\$"

	tr '\0' '\377' </dev/zero | dd of=$DISK bs=4096 count=256 iflag=fullblock conv=fsync
	exits 1 dd if=/dev/zram0 of=back bs=4096 count=1 iflag=direct
	huffctl stats --reset
	problem decode_errors '1 blocks did not decode'
	LOOKER=user_later
	is_healthy
}

# Linux 6.1 then keeps the pool, and so the module, for good. This comes last in its boot.
test_zswap_at_its_limit()
{
	clean_slate
	start_swap $DISK
	use_zswap
	trap 'echo 20 >$ZSWAP/max_pool_percent' EXIT
	echo 1 >$ZSWAP/max_pool_percent
	fill_swap 1
	is_healthy
	has notes '^unseen counters '
	rm $SWAPPED

	head -c $((8 << 20)) /dev/urandom | base64 >/tmp/filling
	swap_out /tmp/filling
	problem zswap_pool_limit 'zswap has reached its limit of 4\.. MiB, .* it uses [345]\.. MiB'
	LOOKER='env'
	hits=$(cat /sys/kernel/debug/zswap/pool_limit_hit)
	problem zswap_pool_limit "zswap has reached its limit of 4\\.. MiB $hits times"
	has out "^ +$hits times at its limit, [0-9]+ pages written back, [0-9]+ pages rejected\$"
	has status.json "\"limit\":[0-9]{7},\"limit_hits\":$hits,\"written_back_pages\":[0-9]+,"
	has status.prom "^huffcomp_zswap_limit_hits_total $hits\$"
	lacks notes .

	rm $SWAPPED
	problem zswap_pool_limit ''
	exits 0 later 660 huffctl status --check
	follow zswap_pool_limit
}

# swaps_on_zram0: and zswap is seen to be in front of it.
swaps_on_zram0()
{
	problem zswap_before_zram 'zswap is in front of the swap on zram0'
	has out '^zram0 .* swap$'
	has out '^zram1 .* disk$'
}

test_swap_is_known_by_its_number()
{
	swap_on_huffcomp
	swapoff /dev/zram0
	# A twin that holds data, and is no swap.
	cat /sys/class/zram-control/hot_add
	echo 8M >/sys/block/zram1/disksize
	dd if=/tmp/pages of=/dev/zram1 bs=64k oflag=direct
	trap 'swapoff /dev/zram0; echo 1 >/sys/class/zram-control/hot_remove' EXIT
	echo Y >$ZSWAP/enabled

	for node in /tmp/fast '/tmp/my swap' /tmp/zram1; do
		cp -a /dev/zram0 "$node"
		swapon "$node"
		swaps_on_zram0
		rm "$node"
		swaps_on_zram0
		swapoff /dev/zram0
	done

	cp -a $DISK /tmp/zram0
	start_swap /tmp/zram0
	rm /tmp/zram0
	no_problem zswap_before_zram
	has out '^zram0 .* disk$'
	swapoff $DISK
	swapon /dev/zram0
}

# inside MOUNTS COMMAND...
inside()
{
	mounts=$1
	shift
	/bin/unshare --mount sh -ec "$mounts"'; exec "$@"' sh "$@"
}

without_sys()
{
	inside 'mount -t tmpfs none /sys' "$@"
}

# The cgroup may have no swap, so lxcfs shows none.
under_lxcfs()
{
	inside "echo 0 >$CGROUP/cgroup.procs; mount --bind /tmp/lxcfs/proc/swaps /proc/swaps
		mount --bind /tmp/lxcfs/proc/meminfo /proc/meminfo" "$@"
}

test_container_says_what_it_cannot_see()
{
	clean_slate
	start_swap $DISK
	use_zswap
	swap_out /tmp/pages
	LOOKER=without_sys
	is_healthy
	has notes '^unseen sys zram and zswap'
	has notes '^unseen settings '
	has out '^zswap +unknown$'
	has status.json '"zswap":\{"present":null,'
	lacks out 'not in this kernel|no devices'
	complains 5 '/sys cannot be seen' without_sys huffctl use zswap

	mkdir -p /tmp/lxcfs
	modprobe fuse
	lxcfs --foreground /tmp/lxcfs >lxcfs.log 2>&1 &
	trap 'kill $!; wait; echo max >$CGROUP/memory.swap.max' EXIT
	eventually test -e /tmp/lxcfs/proc/swaps
	echo 0 >$CGROUP/memory.swap.max
	# The reserve would keep the stock zram loaded.
	swapoff /dev/zram1
	load_able_zram
	start_zram huffcomp
	exits 0 under_lxcfs cat /proc/swaps
	lacks out $DISK
	LOOKER=under_lxcfs
	is_healthy
	has notes '^unseen swaps '
	has notes '^unseen memory '
	has out '^zram0 .* unknown$'
	has out '^zswap +enabled, compressor huffcomp$'
	has out "^swap .* of $(awk '/^SwapTotal/ { printf "%.1f", $2 / 1024 }' /proc/meminfo) MiB in use\$"
	lacks status.prom ^huffcomp_zswap_data_bytes
}
