# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What huffcomp-zram shares with "make install" and "make uninstall".

ZRAM_DIR=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
# shellcheck source=packaging/dkms.sh
. "$ZRAM_DIR/../dkms.sh"
# shellcheck source=packaging/zram/hooks.sh
. "$ZRAM_DIR/hooks.sh"
# shellcheck source=packaging/zram/initramfs.sh
. "$ZRAM_DIR/initramfs.sh"
# shellcheck source=packaging/zram/pending.sh
. "$ZRAM_DIR/pending.sh"

SETTINGS=/etc/default/huffcomp-zram
# A folder for each kernel whose source was downloaded. dkms.conf looks there.
DOWNLOADS=/var/cache/huffcomp-zram
LOCK=/run/huffcomp-zram.lock

# Unattended upgrades have no reader, so this goes to the system log too.
tell_admin()
{
	local message=${*//$'\n'/ }

	echo "huffcomp-zram: $message" >&2
	logger -t huffcomp-zram -p user.warning "$message" 2>/dev/null || true
}

# one_at_a_time COMMAND...: what it starts may call huffcomp-zram again, and does not
# inherit the lock, since dnf leaves daemons behind.
one_at_a_time()
{
	local lock

	if [[ ${HUFFCOMP_ZRAM_LOCKED-} ]] || ! (umask 077 && : >>$LOCK) 2>/dev/null; then
		"$@"
		return
	fi
	exec {lock}<$LOCK
	flock --nonblock "$lock" || { echo "huffcomp-zram: waiting for another run" >&2; flock "$lock"; }
	HUFFCOMP_ZRAM_LOCKED=1 "$@" {lock}<&-
}

# get_source KERNEL [yes]: "yes" keeps it offline, whatever the settings say.
get_source()
(
	export MIRROR=https://cdn.kernel.org/pub/linux/kernel TIMEOUT=30 OFFLINE=no
	# shellcheck source=/dev/null
	[[ ! -e $SETTINGS ]] || . $SETTINGS || exit
	OFFLINE=${2:-$OFFLINE} "$ZRAM_DIR/get-source" "/lib/modules/$1/build" "$DOWNLOADS/$1"
)

# The stock zram comes back with the next boot.
disable_zram()
{
	local kernel status=0

	remove_hooks && remove_builds huffcomp-zram && rm -rf $DOWNLOADS "${PENDING%/*}" || return
	for kernel in $(installed_kernels); do
		refresh_initramfs "$kernel" || status=1
	done
	return $status
}
