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

preset_of()
{
	echo "/etc/mkinitcpio.d/$(package_of "$1").preset"
}

# preset_files KERNEL KIND...: those that exist of what mkinitcpio's preset makes.
preset_files()
(
	set +eu
	# shellcheck source=/dev/null
	. "$(preset_of "$1")" &>/dev/null </dev/null
	for kind in "${@:2}"; do
		for name in "${PRESETS[@]/%/_$kind}"; do
			[[ ! -f ${!name} ]] || echo "${!name}"
		done
	done
)

unified_images()
{
	preset_files "$1" uki efi_image
}

# own_config KERNEL IMAGE: "SETTING FILE", if the preset makes the image from a configuration
# file that it names, and does not add our hook itself. mkinitcpio then reads no drop-in.
own_config()
(
	set +eu
	# shellcheck source=/dev/null
	. "$(preset_of "$1")" &>/dev/null </dev/null
	for name in "${PRESETS[@]}"; do
		for made in "$name"_{image,uki,efi_image}; do
			[[ ${!made} == "$2" ]] || continue
			options="${name}_options[*]" setting=${name}_config
			[[ ! " ${!options}" =~ \ (-A|--add|--addhooks)[\ =]?[^\ ]*huffcomp-zram ]] || exit
			[[ ${!setting} ]] || setting=ALL_config
			if [[ " ${!options}" =~ .*\ (-c\ ?|--config[\ =])([^\ ]+) ]]; then
				echo "${name}_options ${BASH_REMATCH[2]}"
			elif [[ ${!setting} ]]; then
				echo "$setting ${!setting}"
			fi
			exit
		done
	done
)

# has_our_hook CONFIG
has_our_hook()
(
	set +eu
	# shellcheck source=/dev/null
	. "$1" &>/dev/null </dev/null
	[[ " ${HOOKS[*]} " == *[[:space:]]huffcomp-zram[[:space:]]* ]]
)

# List a kernel's images, but for unified ones.
find_initramfs()
{
	local machine image

	machine=$(cat /etc/machine-id 2>/dev/null) || true
	{
		preset_files "$1" image
		for image in /boot/initrd{.img,}-"$1" "/boot/initramfs-$(package_of "$1").img" \
			{/efi,/boot,/boot/efi}/"$machine/$1/initrd"; do
			[[ ! -f $image ]] || echo "$image"
		done
	} | sort -u
}

list_initramfs()
{
	lsinitcpio "$1" 2>/dev/null || lsinitramfs "$1" 2>/dev/null || lsinitrd "$1" 2>/dev/null
}

# The next four take that list.
has_init()
{
	grep -qxE '(\./)?init' <<<"$1"
}

is_from_mkinitcpio()
{
	grep -qxE '(\./)?buildconfig' <<<"$1"
}

# Where HOOKS is a string, the drop-in of release 0.2.0 left ours as the only hook.
is_damaged()
{
	is_from_mkinitcpio "$1" && [[ $1 == *"${RULE#/}"* ]] && ! has_init "$1"
}

# is_stale FILES KERNEL IMAGE
is_stale()
{
	local module new=/huffcomp-zram.ko conf=${RULE#/}

	grep -q "modules/$2/.*zram\.ko" <<<"$1" || return 1
	if module=$(modinfo -k "$2" -n huffcomp-zram 2>/dev/null); then
		[[ $1 != *"$new"* || $1 != *"$conf"* || $module -nt $3 ]]
	else
		[[ $1 == *"$new"* || ($1 == *"$conf"* && ! -e $RULE) ]]
	fi
}

restore_image()
{
	cmp -s "$1" "$2" || { rm -f "$2".{tmp,new} && cp -p "$1" "$2"; }
}

# or_restore IMAGES COMMAND...: a tool that fails may have written half an image, or
# one that cannot boot. So the old ones come back then, and no signal gets between.
or_restore()
(
	trap '' HUP INT QUIT TERM
	mapfile -t images < <(grep . <<<"$1")
	backup=$(mktemp -d /var/tmp/huffcomp-initramfs.XXXXXX) || return
	trap 'rm -rf "$backup"' EXIT
	for i in "${!images[@]}"; do
		cp -p "${images[i]}" "$backup/$i" || return
	done
	"${@:2}" </dev/null && return
	for i in "${!images[@]}"; do
		restore_image "$backup/$i" "${images[i]}" && continue
		trap - EXIT
		tell_admin "${images[i]} may not boot. Put $backup/$i in its place before you reboot."
	done
	return 1
)

# make_initramfs FILES KERNEL IMAGE: with the tool that made it. Another one that
# happens to be installed does not know what this machine needs to boot.
make_initramfs()
{
	if is_from_mkinitcpio "$1"; then
		if ! preset_files "$2" image | grep -xF "$3" >/dev/null; then
			or_restore "$3" mkinitcpio --kernel "$2" --generate "$3"
		else
			# A unified image that is rebuilt may lose its signature.
			[[ -z $(unified_images "$2") ]] &&
				or_restore "$(preset_files "$2" image)" \
					mkinitcpio --preset "$(package_of "$2")"
		fi
	elif [[ $3 == /boot/initrd.img-* ]] && has_command update-initramfs; then
		or_restore "$3" update-initramfs -u -k "$2"
	else
		[[ $1 == *lib/dracut/* ]] &&
			or_restore "$3" dracut --quiet --force --kver "$2" --rebuild "$3"
	fi
}

sound_preset_files()
{
	local image

	preset_files "$1" image uki efi_image | while read -r image; do
		is_damaged "$(list_initramfs "$image")" || echo "$image"
	done
}

# mend_image KERNEL IMAGE: it cannot boot, so even a build with errors may be better.
mend_image()
{
	echo "huffcomp-zram: rebuilding $2, which lacks all hooks but ours"
	if preset_files "$1" image uki efi_image | grep -xF "$2" >/dev/null; then
		or_restore "$(sound_preset_files "$1")" mkinitcpio --preset "$(package_of "$1")" ||
			rm -f "$2.tmp"
		[[ -z $(unified_images "$1") ]] ||
			tell_admin "If you sign the unified images of Linux $1 yourself, do so again."
	else
		mkinitcpio --kernel "$1" --generate "$2" </dev/null || rm -f "$2.tmp"
	fi
	! has_init "$(list_initramfs "$2")" || return 0
	tell_admin "$2 cannot boot. Rebuild it with mkinitcpio before you reboot."
	return 1
}

# check_config KERNEL IMAGE: fail if rebuilding cannot help. Adding our hook to this one build
# would last only until mkinitcpio next runs by itself.
check_config()
{
	local setting config

	read -r setting config < <(own_config "$@") || return 0
	if [[ ! -e $RULE ]] && has_our_hook "$config"; then
		tell_admin "$2 cannot be rebuilt. Take huffcomp-zram out of HOOKS in $config," \
			"and run 'mkinitcpio --preset $(package_of "$1")'."
		return 1
	elif modinfo -k "$1" -n huffcomp-zram &>/dev/null && ! has_our_hook "$config"; then
		tell_admin "$2 cannot get the new zram, since $setting in $(preset_of "$1")" \
			"keeps mkinitcpio from reading ${MKINITCPIO_DROP_IN%/*}." \
			"Add the line '[ ! -e $MKINITCPIO_DROP_IN ] || . $MKINITCPIO_DROP_IN'" \
			"to the end of $config, and run 'mkinitcpio --preset $(package_of "$1")'."
		return 1
	fi
}

# refresh_image KERNEL IMAGE
refresh_image()
{
	local files

	files=$(list_initramfs "$2") || return 0
	if is_damaged "$files"; then
		mend_image "$@"
		return
	fi
	is_stale "$files" "$@" || return 0
	! is_from_mkinitcpio "$files" || check_config "$@" || return
	! unified_images "$1" | grep -xF "$2" >/dev/null || return 0
	echo "huffcomp-zram: rebuilding $2, which holds zram"
	make_initramfs "$files" "$@" && ! is_stale "$(list_initramfs "$2")" "$@" && return
	tell_admin "Could not bring $2 up to date, so Linux $1 may load the wrong zram." \
		"Rebuild that initramfs by hand."
	return 1
}

# Rebuild a kernel's images, if that changes which zram they hold.
refresh_initramfs()
{
	local images image status=0

	mapfile -t images < <(find_initramfs "$1"; unified_images "$1")
	for image in "${images[@]}"; do
		refresh_image "$1" "$image" || status=1
	done
	return $status
}
