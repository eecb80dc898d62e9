# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The files through which the machine's own tools learn of the new zram.

# It exists while the new zram is enabled. huffctl looks for it too.
RULE=/etc/modprobe.d/huffcomp-zram.conf
DRACUT_MODULE=/usr/lib/dracut/modules.d/90huffcomp-zram
MKINITCPIO_DROP_IN=/etc/mkinitcpio.conf.d/zz-huffcomp-zram.conf
RETRY_UNIT=huffcomp-zram-retry.service
RETRY_LINK=/etc/systemd/system/multi-user.target.wants/$RETRY_UNIT
# A list of the folders that had to be made for these files.
HOOK_FOLDERS=/var/lib/huffcomp-zram/folders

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
	$1 mkinitcpio mkinitcpio.conf $MKINITCPIO_DROP_IN &&
	$1 systemctl retry.service /etc/systemd/system/$RETRY_UNIT &&
	$1 modprobe modprobe.conf $RULE
}

# hook_text TOOL FILE
hook_text()
{
	cat "$ZRAM_DIR/hooks/$2" || return
	# CachyOS's pacman gives a hook no network unless it asks. Arch's refuses the key.
	if [[ $1 == pacman ]] && grep -qs NetworkAccess /usr/lib/libalpm.so.*; then
		echo 'NetworkAccess = allowed'
	fi
}

add_hook()
{
	local text

	# Other kernel installers than dpkg run Debian's hooks too.
	[[ $1 == dpkg ]] || has_command "$1" || return 0
	# A link to /dev/null is how an admin masks a unit or a plugin.
	[[ ! $3 -ef /dev/null ]] || return 0
	text=$(hook_text "$1" "$2") || return
	[[ $text != "$(cat "$3" 2>/dev/null)" ]] || return 0
	make_folders $HOOK_FOLDERS "$3" || return
	printf '%s\n' "$text" | put_file "$(stat -c %a "$ZRAM_DIR/hooks/$2")" "$3"
}

remove_hook()
{
	rm -f "$3"
}

add_hooks()
{
	each_hook add_hook || return
	[[ -f /etc/systemd/system/$RETRY_UNIT ]] || return 0
	make_folders $HOOK_FOLDERS "$RETRY_LINK" && ln -sf "../$RETRY_UNIT" "$RETRY_LINK"
}

remove_hooks()
{
	rm -f "$RETRY_LINK" && each_hook remove_hook && rm -rf $DRACUT_MODULE &&
		remove_folders $HOOK_FOLDERS
}
