# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Builds that wait for a network, as after an offline update.

# A file for each such kernel. huffctl and the unit look there too.
PENDING=/var/lib/huffcomp-zram/pending
FIRST_WAIT=15
LONGEST_WAIT=900
# Each can cost a whole download.
MOST_INTERRUPTIONS=8

has_systemd()
{
	[[ -d /run/systemd/system ]]
}

# is_worth_retrying KERNEL STATUS: of get-source. The file has a line for each interruption.
is_worth_retrying()
{
	case $2 in
	75) ;;
	74) mkdir -p $PENDING && echo >>"$PENDING/$1" &&
		(($(wc -l <"$PENDING/$1") <= MOST_INTERRUPTIONS)) ;;
	*) return 1 ;;
	esac
}

# postpone KERNEL
postpone()
{
	mkdir -p $PENDING && : >>"$PENDING/$1" || return
	# An offline update never reaches that target, and the next boot starts the unit.
	if has_systemd && systemctl -q is-active multi-user.target; then
		systemctl --no-block start "$RETRY_UNIT"
	fi
}

stop_retrying()
{
	! has_systemd || ! systemctl -q is-active "$RETRY_UNIT" || systemctl stop "$RETRY_UNIT"
}

# Neither DKMS nor the makers of an initramfs lock out a second run.
packages_are_changing()
{
	grep -qsxE 'apt(-get)?|dpkg|dnf5?|rpm|zypper|pacman|dkms|dracut|mkinit(cpio|ramfs)' /proc/[0-9]*/comm
}

# retry_pending COMMAND...: run "COMMAND KERNEL" for each, until none is pending.
retry_pending()
{
	local wait=$FIRST_WAIT marker

	while compgen -G "$PENDING/*" >/dev/null; do
		sleep $wait
		! packages_are_changing || continue
		for marker in "$PENDING"/*; do
			if [[ -e $marker && -e $RULE && -d /lib/modules/${marker##*/}/kernel ]]; then
				"$@" "${marker##*/}"
			else
				rm -f "$marker"
			fi
		done
		wait=$((2 * wait < LONGEST_WAIT ? 2 * wait : LONGEST_WAIT))
	done
}
