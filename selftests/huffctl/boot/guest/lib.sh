# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# Setting the machine up, and comparing it with notes that last through a reboot.

# shellcheck source=selftests/install/lib.sh
. /test/install/lib.sh
# shellcheck source=selftests/lib/status.sh
. /test/lib/status.sh

NOTES=/var/tmp
UNIT=huffcomp-swap.service
CHOICE=/etc/huffcomp/use.conf
RECORD=/var/lib/huffcomp/previous
ZRAM_TOOLS_FILE=/etc/default/zramswap
SWAP_FILE=/swapfile

# within SECONDS COMMAND...
within()
{
	deadline=$(($(date +%s) + $1))
	shift
	until "$@"; do
		[ "$(date +%s)" -lt $deadline ] || fail "$*: never true"
		sleep 0.5
	done
}

# Each area as NAME SIZE PRIORITY [ALGORITHM], then the sysctls and zswap, on one line. Sizes
# are in tenths of RAM, which differs a little from boot to boot. So does a reserve's name.
swap_state()
{
	awk 'function first_line(file,  line) { getline line <file; return line }
		FILENAME == "/proc/meminfo" { if (/^MemTotal/) ram = $2; next }
		FNR > 1 {
			algorithm = ""
			if (sub(/^.dev.zram/, "zram", $1)) {
				algorithm = first_line("/sys/block/" $1 "/comp_algorithm")
				gsub(/^.*\[|].*$/, "", algorithm)
				sub(/[1-9][0-9]*$/, "N", $1)
			}
			printf "%s %.1f %s%s,\n", $1, $3 / ram, $5, algorithm ? " " algorithm : ""
		}' /proc/meminfo /proc/swaps | sort | tr '\n' ' '
	# shellcheck disable=SC2046,SC2183
	printf 'vm %s %s, zswap %s %s\n' \
		$(cat /proc/sys/vm/swappiness /proc/sys/vm/page-cluster $ZSWAP/enabled $ZSWAP/compressor)
}

# swap_is PATTERN
swap_is()
{
	swap_state >out
	has out "$1"
}

# is_as before|after: the switch.
is_as()
{
	swap_state | diff "$NOTES/$1" -
}

# Of folders, only ours count.
file_state()
{
	{
		find /etc /var/lib -type f -exec md5sum {} +
		find /etc /var/lib -type l -print -o -type d -name '*huffc*' -print
	} | sort
}

files_are_as_before()
{
	file_state | diff $NOTES/files -
}

# only_ours_are_new [UNIT-PATTERN]: the choice, the record, and a link that enables the unit.
only_ours_are_new()
{
	file_state >files
	has files " $CHOICE\$"
	has files " $RECORD\$"
	has files "\.wants/$UNIT\$"
	grep -vE " ($CHOICE|$RECORD)\$|^(${CHOICE%/*}|${RECORD%/*})\$|\.wants/${1:-$UNIT}\$" files |
		diff $NOTES/files -
}

# note_machine PATTERN: its swap must be as the pattern says.
note_machine()
{
	udevadm settle
	swap_is "$1"
	cp out $NOTES/before
	awk '/^SwapTotal/ { print $2 }' /proc/meminfo >$NOTES/total
	file_state >$NOTES/files
	has $NOTES/files " $ZRAM_TOOLS_FILE\$"
}

# note_switch PATTERN
note_switch()
{
	swap_is "$1"
	cp out $NOTES/after
}

# switches zram|zswap PATTERN: for good, and with pages in swap if there is any.
switches()
{
	! grep -q ^/ /proc/swaps || swap_out 512
	exits 0 huffctl use "$1" --permanent
	[ ! -e /dev/shm/sample ] || swap_in
	note_switch "$2"
}

# unit_is SUBSTATE-PATTERN
unit_is()
{
	systemctl show --value -p SubState $UNIT | grep -qxE "$1"
}

unit_finishes()
{
	exits 0 systemctl is-enabled $UNIT
	within 180 unit_is 'exited|failed'
	unit_is exited || fail "$UNIT has failed"
}

no_unit_failed()
{
	prints '' systemctl --failed --no-legend list-units
}

# install_release current|previous: as a package manager would, but without its scripts.
install_release()
{
	for release in /test/releases/*; do
		(cd "$release" && find usr ! -type d) | (cd / && xargs rm -f)
	done
	cp -a "/test/releases/$1/usr" /
	systemctl daemon-reload
}

# Whatever the last scenario left, end with /etc as it was shipped, and no swap or zram.
clean_slate()
{
	touch /run/go /run/hurry
	# zram-tools fails to stop if there is another device.
	systemctl stop 'huffcomp-*swap.service' 'owner.servic[e]' 'gate.servic[e]' \
		'zramswap.servic[e]' 'dev-zram*.swap' 'systemd-zram-setup@*' || true
	swapoff -a
	umount /var/log 2>/dev/null || true
	udevadm settle
	[ ! -d /sys/module/zram ] || within 30 rmmod zram
	echo N >$ZSWAP/enabled
	echo lzo >$ZSWAP/compressor
	echo 20 >$ZSWAP/max_pool_percent
	[ ! -e $ZSWAP/shrinker_enabled ] || echo N >$ZSWAP/shrinker_enabled
	echo 60 >/proc/sys/vm/swappiness
	echo 3 >/proc/sys/vm/page-cluster
	# shellcheck disable=SC2114
	rm -rf /etc ${RECORD%/*} /run/huffcomp /run/systemd/zram-generator.conf.d \
		/run/systemd/system/* /usr/local/bin $SWAP_FILE /dev/shm/sample
	cp -a /test/etc /
	systemctl reset-failed
}

# with_generator [RELEASE]: the first scenario finds it as the boot left it.
with_generator()
{
	if [ -e $NOTES/before ] || [ $# -gt 0 ]; then
		clean_slate
		install_release "${1:-current}"
		modprobe zram
		systemctl start dev-zram0.swap
	fi
}

# without_owner [RELEASE]
without_owner()
{
	clean_slate
	# Before systemd reloads, or the generator would load zram.
	rm /etc/systemd/zram-generator.conf /etc/modules-load.d/20-zram-generator.conf
	install_release "${1:-current}"
}

# add_owner TYPE NAME: a unit that runs that part of the script "owner".
add_owner()
{
	mkdir -p /usr/local/bin
	cp /test/boot/owner /usr/local/bin
	printf '%s\n' '[Unit]' Before=zramswap.service '[Service]' "Type=$1" RemainAfterExit=yes \
		"ExecStart=/usr/local/bin/owner $2" '[Install]' WantedBy=multi-user.target \
		>/etc/systemd/system/owner.service
	systemctl enable --now owner
}

# add_device NAME ALGORITHM SIZE PRIORITY [LIMIT]: zramctl would reset it, and race with udev.
add_device()
{
	modprobe zram
	[ -d "/sys/block/$1" ] || cat /sys/class/zram-control/hot_add >/dev/null
	echo "$2" >"/sys/block/$1/comp_algorithm"
	echo "$3" >"/sys/block/$1/disksize"
	echo "${5:-0}" >"/sys/block/$1/mem_limit"
	mkswap -q "/dev/$1"
	swapon -p "$4" "/dev/$1"
}

# It is larger than the owner's zram, which zswap can then do without.
make_swap_file()
{
	fallocate -l 400M $SWAP_FILE
	chmod 600 $SWAP_FILE
	mkswap -q $SWAP_FILE
}
