# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A zram that the initramfs loads stays for the whole boot. So an image that holds
# any zram must agree with the root file system on the new one, and on its rule.

# Arch names images and presets after the kernel's package.
package_of()
{
	cat "/lib/modules/$1/pkgbase" 2>/dev/null || echo "$1"
}

# Print where a kernel's image is. Fails if it is in none of the usual places.
find_initramfs()
{
	local machine image

	machine=$(cat /etc/machine-id 2>/dev/null) || true
	for image in /boot/initrd{.img,}-"$1" "/boot/initramfs-$(package_of "$1").img" \
		{/efi,/boot,/boot/efi}/"$machine/$1/initrd"; do
		[[ -f $image ]] && echo "$image" && return
	done
}

list_initramfs()
{
	lsinitcpio "$1" 2>/dev/null || lsinitramfs "$1" 2>/dev/null || lsinitrd "$1" 2>/dev/null
}

# is_stale KERNEL IMAGE
is_stale()
{
	local files module new=/huffcomp-zram.ko conf=${RULE#/}

	files=$(list_initramfs "$2")
	grep -q "modules/$1/.*zram\.ko" <<<"$files" || return 1
	if module=$(modinfo -k "$1" -n huffcomp-zram 2>/dev/null); then
		[[ $files != *"$new"* || $files != *"$conf"* || $module -nt $2 ]]
	else
		[[ $files == *"$new"* || ($files == *"$conf"* && ! -e $RULE) ]]
	fi
}

# make_initramfs KERNEL IMAGE
make_initramfs()
{
	if has_command mkinitcpio && [[ -f /etc/mkinitcpio.d/$(package_of "$1").preset ]]; then
		mkinitcpio --preset "$(package_of "$1")"
	elif has_command update-initramfs; then
		update-initramfs -u -k "$1"
	else
		dracut --quiet --force "$2" "$1"
	fi
}

# Rebuild a kernel's image, if that changes which zram it holds.
refresh_initramfs()
{
	local image

	image=$(find_initramfs "$1") && is_stale "$1" "$image" || return 0
	echo "huffcomp-zram: rebuilding $image, which holds zram"
	make_initramfs "$1" "$image" && ! is_stale "$1" "$image" && return
	tell_admin "Could not bring $image up to date, so Linux $1 may load the wrong zram." \
		"Rebuild that initramfs by hand."
	return 1
}
