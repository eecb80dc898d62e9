# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl use zswap, and each zswap that saves less than it was meant to.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

test_use_zswap()
{
	clean_slate
	start_swap $DISK
	before=$(zswap_settings)
	use_zswap
	has out '^zswap: enabled$'
	prints "$(printf 'Y\nhuffcomp')" cat $ZSWAP/enabled $ZSWAP/compressor
	prints '' huffctl use zswap
	no_problem 'zswap.*'
	has out '^zswap +enabled, compressor huffcomp, holds 0 B in 0 B$'
	prints '' huffctl set level 3
	flat_code "$(first_code)" | table_file 1 1 >flat.hct
	complains 6 'cannot change the tables: .*zswap' huffctl table load flat.hct
	exits 0 huffctl use previous
	prints "$before" zswap_settings
}

# Sets cost to the memory that the kernel spends on each page of $HEAP in zswap.
measure_pool()
{
	swap_out $HEAP
	read_pool
	[ "$zswap_data" -ge $(($(stat -c %s $HEAP) * 3 / 4)) ] ||
		fail "zswap took only $zswap_data bytes"
	cost=$((zswap_total / (zswap_data / 4096)))
	echo "# $(cat $ZSWAP/compressor): $zswap_data bytes in $zswap_total" >&3
}

# The rivals get zsmalloc too, so that it is huffcomp that wins.
test_zswap_saves_memory()
{
	clean_slate
	start_swap $DISK
	use_zswap
	measure_pool
	ours=$cost
	[ "$ours" -lt 2048 ] || fail "$ours bytes a page, which zbud would give too"

	read_status
	has out '^ +allocator zsmalloc, '
	has status.json "\"allocator\":\"zsmalloc\",.*\"data\":$zswap_data,\"total\":$zswap_total"
	has status.prom '^huffcomp_zswap_info\{compressor="huffcomp",allocator="zsmalloc"\} 1$'
	has status.prom '^huffcomp_zswap_enabled 1$'
	has status.prom "^huffcomp_zswap_data_bytes $zswap_data\$"
	has status.prom "^huffcomp_zswap_total_bytes $zswap_total\$"
	same_bytes $HEAP $SWAPPED

	for rival in lzo zstd; do
		clean_slate
		start_swap $DISK
		[ -z "$DEFAULT_ALLOCATOR" ] || echo zsmalloc >$ZSWAP/zpool
		echo $rival >$ZSWAP/compressor
		echo Y >$ZSWAP/enabled
		measure_pool
		[ "$ours" -lt "$cost" ] || fail "$ours bytes a page, and $cost with $rival"
	done
}

zswap_settings()
{
	cat $ZSWAP/enabled $ZSWAP/compressor $ZSWAP/max_pool_percent ${DEFAULT_ALLOCATOR:+$ZSWAP/zpool}
}

# falls_back PARAMETER WORD: covered by a file that ignores writes, it keeps its value.
falls_back()
{
	before=$(zswap_settings)
	mount --bind /dev/null "$ZSWAP/$1"
	status=0
	(complains 1 "zswap fell back to the $2" huffctl use zswap) || status=$?
	umount "$ZSWAP/$1"
	[ $status -eq 0 ]
	prints "$before" zswap_settings
}

test_use_zswap_reads_back()
{
	clean_slate
	echo zbud >$ZSWAP/zpool
	falls_back compressor compressor
	falls_back zpool allocator
}

# For a kernel whose zsmalloc is a module, before anything has loaded that.
test_use_zswap_needs_zsmalloc()
{
	clean_slate
	before=$(zswap_settings)
	hide "$MODULES/kernel/mm/zsmalloc.ko"
	complains 1 "offers it no zpool 'zsmalloc'" huffctl use zswap
	prints "$before" zswap_settings
}

# check_allocator NAME PAGES
check_allocator()
{
	clean_slate
	start_swap $DISK
	echo "$1" >$ZSWAP/zpool
	echo huffcomp >$ZSWAP/compressor
	echo Y >$ZSWAP/enabled
	swap_out /tmp/pages
	problem zswap_allocator "zswap's allocator $1 holds at most $2 pages in one"
	lacks problems zswap_old_pool
	follow zswap_allocator
	has problems '^zswap_old_pool .* huffcomp compressed, with the previous allocator'
	follow zswap_old_pool
	same_bytes /tmp/pages $SWAPPED
}

test_zswap_on_zbud()
{
	check_allocator zbud 2
}

test_zswap_on_z3fold()
{
	check_allocator z3fold 3
}

test_zswap_gets_no_pages()
{
	clean_slate
	echo 0 >$ZSWAP/max_pool_percent
	exits 0 huffctl use zswap
	has err '^huffctl: warning: .*no swap behind it'
	problem zswap_no_swap '.*no swap behind it'
	has problems '^zswap_no_room '
	mkswap $DISK
	follow zswap_no_swap
	follow zswap_no_room
	swap_out /tmp/pages
	read_pool
	[ "$zswap_data" -gt 0 ]
}

test_zswap_old_pool()
{
	clean_slate
	start_swap $DISK -p 7
	echo Y >$ZSWAP/enabled
	swap_out /tmp/pages
	exits 0 huffctl use zswap
	has err 'warning: an old zswap pool .* lzo compressed'
	problem zswap_old_pool '.*that lzo compressed'
	follow zswap_old_pool
	has /proc/swaps "^$DISK .*[^-0-9]7\$"

	rm $SWAPPED
	swap_out /tmp/pages
	echo lzo >$ZSWAP/compressor
	problem zswap_old_pool '.*that huffcomp compressed, so the module cannot be unloaded'
	exits 1 rmmod huffcomp
	follow zswap_old_pool
	eventually unloaded
	same_bytes /tmp/pages $SWAPPED
}

# offers_no_swapoff: for the old pool that is there.
offers_no_swapoff()
{
	problem zswap_old_pool '.* remedy wait.*reboot$'
	lacks out swapoff
}

test_no_swapoff_without_room()
{
	clean_slate
	start_swap $DISK
	echo Y >$ZSWAP/enabled
	swap_out $HEAP
	exits 0 huffctl use zswap
	problem zswap_old_pool '.*swapoff'

	trap 'echo max >$CGROUP/memory.max; echo "$reserve" >/proc/sys/vm/min_free_kbytes' EXIT
	reserve=$(cat /proc/sys/vm/min_free_kbytes)
	echo 4M >$CGROUP/memory.max
	offers_no_swapoff
	echo max >$CGROUP/memory.max

	# Memory that the kernel keeps free is not available.
	until awk '/^MemAvailable/ { exit $2 > 12000 }' /proc/meminfo; do
		echo $(($(cat /proc/sys/vm/min_free_kbytes) + 2048)) >/proc/sys/vm/min_free_kbytes
	done
	offers_no_swapoff
	echo "$reserve" >/proc/sys/vm/min_free_kbytes

	start_zram ''
	start_swap /dev/zram0
	offers_no_swapoff
	same_bytes $HEAP $SWAPPED
}

test_zswap_on_max()
{
	clean_slate
	start_swap $DISK
	use_zswap
	swap_out /tmp/pages
	echo huffcomp-max >$ZSWAP/compressor
	problem zswap_old_pool '.*that huffcomp compressed remedy'
	follow zswap_old_pool

	use_zswap
	prints huffcomp-max cat $ZSWAP/compressor
	rm $SWAPPED
	swap_out /tmp/pages
	no_problem 'zswap.*'
	echo lzo >$ZSWAP/compressor
	problem zswap_old_pool '.*that huffcomp-max compressed, so the module cannot be unloaded'
	same_bytes /tmp/pages $SWAPPED
}

test_zswap_before_zram()
{
	clean_slate
	start_zram ''
	echo Y >$ZSWAP/enabled
	no_problem zswap_before_zram

	start_swap /dev/zram0
	exits 0 huffctl use zswap
	has err 'warning: zswap is in front'
	problem zswap_before_zram "zswap is in front of the swap on zram0.* remedy .*use (zram|previous)'"
	rm /run/huffcomp/use.conf
	problem zswap_before_zram 'zswap is in front of the swap on zram0.* remedy .*zswap.enabled=0'
	has out '^zram0 .* swap$'
	follow zswap_before_zram
}

# From 6.12, until something writes to "enabled", zswap takes any name. So this comes first.
test_odd_names_stay_text()
{
	before=$(cat $ZSWAP/compressor)
	trap 'echo "$before" >$ZSWAP/compressor' EXIT
	printf 'a"\\\033\377b' >$ZSWAP/compressor
	exits 0 huffctl --json
	json '.zswap.compressor == "a\"\\\u001b\ufffdb"'
	exits 0 huffctl
	has out 'compressor a"\\\?\?b$'
	exits 0 huffctl --prometheus
	grep -qF 'compressor="a\"\\??b"' out
}

# The rest are for a boot with zswap.compressor=huffcomp. This one needs zswap untouched.
test_zswap_falls_back_when_enabled()
{
	start_swap $DISK
	problem zswap_disabled '.*does not enable zswap'
	hide "$MODULE"
	echo Y >$ZSWAP/enabled
	unhide
	problem zswap_fallback '.*but it uses lzo'
	follow zswap_fallback
	echo N >$ZSWAP/enabled
	problem zswap_disabled ''
	follow zswap_disabled
	lacks problems '^zswap'
}

# With zswap.enabled=1, and huffcomp.ko not among the initramfs's modules.
test_zswap_fell_back_at_boot()
{
	start_swap $DISK
	problem zswap_fallback '.*but it uses lzo.* remedy first get the module to load'
	mkdir -p "${MODULE%/*}"
	cp /test/huffcomp.ko "$MODULE"
	depmod
	problem zswap_fallback '.*but it uses lzo'
	follow zswap_fallback
	lacks problems .
}

# After that one, with zswap.compressor=huffcomp-max.
test_zswap_got_max()
{
	prints huffcomp-max cat $ZSWAP/compressor
}

# With zswap.enabled=1 and zswap.zpool=zsmalloc, and both modules in the initramfs.
test_zswap_takes_huffcomp_at_boot()
{
	start_swap $DISK
	no_problem '.*'
	has out '^zswap +enabled, compressor huffcomp'
	swap_out /tmp/pages
	exits 0 huffctl stats --json
	has out '"compress":\{"calls":[1-9][0-9]'
	same_bytes /tmp/pages $SWAPPED
}
