# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl get and set, and who may do what.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

test_settings()
{
	clean_slate
	prints '' huffctl set level 1
	prints 1 as_user huffctl get level
	prints 1 cat /sys/module/huffcomp/parameters/level
	prints off huffctl get timing
	prints '' huffctl set timing on level 0
	prints '{"timing":true}' huffctl get --json timing
	exits 0 huffctl get
	has out '^level +0$'
	has out '^timing +on$'
	complains 2 "'on' or 'off'" huffctl set level 3 timing sometimes
	complains 2 twice huffctl set level 3 level 2
	prints 0 huffctl get level
}

test_level_is_busy_under_zram()
{
	clean_slate
	start_zram huffcomp
	complains 6 'cannot change the settings: .*zram.*LEVEL.*reboot' huffctl set timing on level 1
	prints 2 huffctl get level
	prints off huffctl get timing
	prints '' huffctl set level 2
	echo 1 >$ZRAM/reset
	prints '' huffctl set level 1
}

test_privilege()
{
	clean_slate
	modprobe huffcomp
	flat_code "$(first_code)" | table_file 1 1 >flat.hct
	prints 0 as_namespace_root id -u
	for command in stats 'stats --reset' 'set level 1' 'set timing on' 'table load flat.hct' \
		       'table reset' 'use zswap'; do
		# shellcheck disable=SC2086
		complains 5 'permission denied; run it as root' as_user huffctl $command
		# shellcheck disable=SC2086
		complains 5 'permission denied; .*outside any' as_namespace_root huffctl $command
	done
	complains 5 CAP_SYS_ADMIN /bin/setpriv --bounding-set=-sys_admin huffctl set level 1
	exits 0 as_namespace_root huffctl get --json
	has out '"level":2,"tables":"built-in","timing":false'
	prints N cat $ZSWAP/enabled
}
