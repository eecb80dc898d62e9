# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# What the tests in the Debian system share, in a chroot or booted.

# shellcheck source=selftests/install/lib.sh
. "$(dirname "$0")/lib.sh"

# The kernel that the system came with, and the one that waits in /srv/kernel.
read -r OLD NEW </test/kernels
GENERATOR_DROP_IN=/etc/systemd/zram-generator.conf.d/zz-huffcomp.conf
export DEBIAN_FRONTEND=noninteractive
# ccache hashes the locale, which only a booted system has.
unset LANG

# wait_until COMMAND...
wait_until()
{
	for _ in $(seq 900); do
		! "$@" || return 0
		sleep 1
	done
	fail "$*: never true"
}

# has_module KERNEL NAME
has_module()
{
	exits 0 modinfo -k "$1" -n "$2"
	has out "/updates/dkms/$2\.ko"
}

lacks_module()
{
	exits 1 modinfo -k "$1" -n "$2"
	has "/lib/modules/$1/modules.dep" '/zram\.ko'
}

# The image's package may be the signed or the unsigned one.
purge_kernel()
{
	exits 0 dpkg --purge "linux-headers-$1" "$(dpkg --search "/boot/vmlinuz-$1" | cut -d: -f1)"
}

# migrates COMMAND...: it runs "huffctl boot --migrate" from PATH, and survives its failure.
migrates()
{
	printf '#!/bin/sh\necho "$*" >>%s/asked\nexit 1\n' "$PWD" >/usr/local/sbin/huffctl
	chmod +x /usr/local/sbin/huffctl
	trap 'rm /usr/local/sbin/huffctl' EXIT
	: >asked
	exits 0 "$@"
	has asked '^boot --migrate$'
}

# names_next_step FILE: once.
names_next_step()
{
	prints 1 grep -c 'huffctl use --permanent$' "$1"
	has "$1" '^Add --dry-run'
}

names_no_next_step()
{
	lacks out 'huffctl use --permanent'
	lacks err 'huffctl use --permanent'
}

# recipe DOCUMENT PATTERN: print the manual's first literal block that has such a line.
recipe()
{
	awk -v pattern="$2" '
		function end_block() { if (found) exit; block = "" }
		/^```/ { fenced = !fenced; end_block(); next }
		!fenced && !sub(/^  +/, "") { end_block(); next }
		{ block = block $0 "\n"; found = found || $0 ~ pattern }
		END { printf "%s", block; exit !found }' "/test/project/$1"
}

# Configure zram-generator with the very lines that switching.rst gives for recompression.
copy_recipe()
{
	mkdir -p "${GENERATOR_DROP_IN%/*}"
	recipe Documentation/switching.rst '^compression-algorithm = huffcomp huffcomp-max' \
		>$GENERATOR_DROP_IN
}

# But for those in which DKMS and the package managers keep their own records.
list_folders()
{
	find /etc /opt /run /usr /var/cache /var/lib -regextype egrep -type d \
		\( -regex '/var/lib/(dpkg|pacman|rpm|systemd)|/usr/lib/modules' -prune -o -print \) | sort
}

# same_folders FILE: as list_folders printed then.
same_folders()
{
	list_folders | diff "$1" -
}

# What huffctl may leave behind when it has been used.
make_state_folders()
{
	mkdir -p /etc/huffcomp /var/lib/huffcomp /run/huffcomp
}

nothing_is_left()
{
	prints "" find /etc /usr/bin /usr/sbin /usr/src /usr/local /usr/lib/modules /usr/lib/systemd \
		/usr/share /var/cache /var/lib/dkms -name '*huffc*' ! -name 'huffcomp-test.*' \
		! -path '/etc/huffcomp.*' ! -path /etc/default/huffcomp-zram \
		! -path $GENERATOR_DROP_IN
	prints "" find /usr/lib /var/lib -maxdepth 1 -name '*huffc*'
	exits 0 modprobe --show-depends -S "$NEW" zram
	has out "^insmod .*/kernel/drivers/block/zram/zram\.ko"
	lacks out huffcomp
}
