# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The files through which the machine's own tools learn of the new zram.

# It exists while the new zram is enabled. huffctl looks for it too.
RULE=/etc/modprobe.d/huffcomp-zram.conf
DRACUT_MODULE=/usr/lib/dracut/modules.d/90huffcomp-zram

# each_hook FUNCTION: call "FUNCTION TOOL FILE DESTINATION".
each_hook()
{
	$1 dpkg debian-kernel /etc/kernel/postinst.d/huffcomp-zram &&
	$1 dpkg debian-kernel /etc/kernel/header_postinst.d/huffcomp-zram &&
	$1 kernel-install kernel-install /etc/kernel/install.d/45-huffcomp-zram.install &&
	$1 pacman pacman.hook /etc/pacman.d/hooks/75-huffcomp-zram.hook &&
	$1 dracut dracut-module $DRACUT_MODULE/module-setup.sh &&
	$1 mkinitramfs initramfs-tools-hook /etc/initramfs-tools/hooks/huffcomp-zram &&
	$1 mkinitcpio mkinitcpio-hook /etc/initcpio/install/huffcomp-zram &&
	$1 mkinitcpio mkinitcpio.conf /etc/mkinitcpio.conf.d/zz-huffcomp-zram.conf &&
	$1 modprobe modprobe.conf $RULE
}

add_hook()
{
	local file=$ZRAM_DIR/hooks/$2

	# Other kernel installers than dpkg run Debian's hooks too.
	[[ $1 == dpkg ]] || has_command "$1" || return 0
	install -D -m "$(stat -c %a "$file")" "$file" "$3" || return
	# CachyOS's pacman gives a hook no network unless it asks. Arch's refuses the key.
	if [[ $1 == pacman ]] && grep -qs NetworkAccess /usr/lib/libalpm.so.*; then
		echo 'NetworkAccess = allowed' >>"$3"
	fi
}

remove_hook()
{
	rm -f "$3"
}

add_hooks()
{
	each_hook add_hook
}

remove_hooks()
{
	each_hook remove_hook && rm -rf $DRACUT_MODULE
}
