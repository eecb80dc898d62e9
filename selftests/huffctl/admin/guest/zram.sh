# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What huffctl says of zram devices.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

test_status()
{
	clean_slate
	modprobe huffcomp level=3
	modprobe zram
	# Before 6.12 zram does not list huffcomp, yet takes it.
	lacks $ZRAM/comp_algorithm huffcomp
	start_zram huffcomp
	traffic
	read_status
	has out "^version +$(cat /sys/module/huffcomp/version)\$"
	has out "^variant +$(cat /sys/module/huffcomp/parameters/max_variant)\$"
	has out '^level +3$'
	has out '^tables +built-in$'
	has out '^zram0 +huffcomp +8.0 MiB +256.0 KiB .* 3  disk$'
	has out '^zswap +disabled'
	lacks out problem
	has status.prom '^huffcomp_zram_level\{device="zram0",algorithm="huffcomp"\} 3$'

	read -r data compressed total _ <$ZRAM/mm_stat
	exits 0 huffctl status --bytes
	has out "^zram0 +huffcomp +8388608 +$data +$compressed +$total "
	exits 0 huffctl -j
	json ".problems == [] and .module.loaded and .module.level == 3 and .module.holders > 0 and
		.zswap.enabled == false and
		.zram == [{name: \"zram0\", algorithm: \"huffcomp\", level: 3, state: \"disk\",
			   disksize: 8388608, data: $data, compressed: $compressed, total: $total,
			   secondary: [], reserve: false, memory_limit: 0, backing_device: null,
			   written_back: 0, failed_reads: 0, failed_writes: 0}]"
}

# Before 6.12 it is the name that loads the module.
test_max_as_primary()
{
	clean_slate
	[ ! -e /test/zram.ko ] || load_able_zram
	start_zram huffcomp-max
	traffic
	prints '' huffctl set level 1
	read_status
	has out '^NAME     ALGORITHM       DISKSIZE '
	has out "^zram0    huffcomp-max     8.0 MiB .* $HIGHEST  disk\$"
	has status.json "\"algorithm\":\"huffcomp-max\",\"level\":$HIGHEST,"
	has status.prom "^huffcomp_zram_level\\{device=\"zram0\",algorithm=\"huffcomp-max\"\\} $HIGHEST\$"
}

test_stock_zram()
{
	clean_slate
	modprobe -a huffcomp zram
	# As zram-generator does: ask for huffcomp, and carry on when refused.
	if echo huffcomp >$ZRAM/comp_algorithm; then
		fail "this zram is not the stock one"
	fi
	echo 8M >$ZRAM/disksize
	problem stock_zram '.*cannot use huffcomp remedy .*huffcomp-zram enable'
	has out "^zram0 +$(sed 's/.*\[\(.*\)\].*/\1/' $ZRAM/comp_algorithm) "

	mkdir -p /etc/modprobe.d
	: >/etc/modprobe.d/huffcomp-zram.conf
	problem stock_zram '.*remedy .*huffcomp-zram update'
	rm /etc/modprobe.d/huffcomp-zram.conf
}

# runs_at LEVEL: every output says so of zram0.
runs_at()
{
	read_status
	has out "^zram0 +huffcomp .* $1  disk\$"
	has status.json "\"name\":\"zram0\",\"algorithm\":\"huffcomp\",\"level\":$1,"
	has status.prom "^huffcomp_zram_level\\{device=\"zram0\",algorithm=\"huffcomp\"\\} $1\$"
}

compressed_size()
{
	traffic
	read -r _ compressed _ <$ZRAM/mm_stat
	echo "$compressed"
}

test_device_levels()
{
	clean_slate
	load_able_zram
	echo huffcomp >$ZRAM/comp_algorithm
	echo 'algo=huffcomp level=1' >$ZRAM/algorithm_params
	start_zram ''
	runs_at 1
	has out '^level +2$'
	at_level_1=$(compressed_size)
	complains 0 'zram0 keeps level 1 until it is reset' huffctl set level 3
	prints "$at_level_1" compressed_size
	prints '' huffctl set level 1
	prints '' huffctl set timing off

	# What the notice says to do.
	complains 0 'zram0 keeps level 1' huffctl set level 3
	echo 1 >$ZRAM/reset
	start_zram huffcomp
	runs_at 3
	[ "$(compressed_size)" -lt "$at_level_1" ]

	# The zram.ko of an earlier release does not tell.
	mount --bind /dev/null $ZRAM/huffcomp_levels
	trap 'umount $ZRAM/huffcomp_levels' EXIT
	read_status
	has out '^zram0 .* \?  disk$'
	has status.json '"level":null'
	lacks status.prom '^huffcomp_zram_level'
	complains 0 'zram0 keeps its own level' huffctl set level 2
}

# Blocks on the backing device keep the tables from changing, as those in memory do.
test_compressed_writeback()
{
	clean_slate
	load_able_zram
	echo $DISK >$ZRAM/backing_dev
	echo yes >$ZRAM/compressed_writeback
	start_zram huffcomp
	dd if=/tmp/pages of=/dev/zram0 bs=4096 oflag=direct 2>/dev/null
	echo all >$ZRAM/idle
	echo idle >$ZRAM/writeback
	has $ZRAM/bd_stat "^ *$PAGES "
	exits 0 huffctl stats --json
	has out '"decompress":\{"calls":0,'

	flat_code "$(first_code)" | table_file 1 1 >flat.hct
	complains 6 'cannot change the tables' huffctl table load flat.hct
	dd if=/dev/zram0 of=back bs=4096 count=$PAGES iflag=direct 2>/dev/null
	same_bytes /tmp/pages back
	exits 0 huffctl stats --json
	has out "\"decompress\":\\{\"calls\":$PAGES,"
}
