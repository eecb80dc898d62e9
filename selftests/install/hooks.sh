#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: hooks.sh TEST...
#
# What run-hooks does in the chroot. Each test builds on the last.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"

SOURCE=/usr/src/huffcomp-$(cat /test/project/VERSION)
# Named as on Manjaro, where only the preset tells.
IMAGE=/boot/initramfs-6.12-x86_64.img
FALLBACK=/boot/initramfs-6.12-x86_64-fallback.img
UNIFIED=/boot/signed.efi
OWN_CONFIG=/etc/mkinitcpio-own.conf
PRESET=/etc/mkinitcpio.d/linux612.preset
RULE=/etc/modprobe.d/huffcomp-zram.conf
DROP_IN=/etc/mkinitcpio.conf.d/zz-huffcomp-zram.conf

test_kernel_upgrade_survives_a_failed_build()
{
	exits 0 dpkg -i /test/debs/*.deb
	cp "$SOURCE/kmod/main.c" main.c
	trap 'cp main.c "$SOURCE/kmod"' EXIT
	echo '#error broken on purpose' >>"$SOURCE/kmod/main.c"
	exits 0 dpkg -i /srv/kernel/*.deb
	cat out err >log
	has log 'goes without huffcomp'
	prints "" dpkg --audit
	lacks_module "$NEW" huffcomp
	has_module "$OLD" huffcomp
}

test_autoinstall_builds_and_signs()
{
	exits 0 dkms autoinstall -k "$NEW"
	has_module "$NEW" huffcomp
	exits 0 modinfo -k "$NEW" -F signer huffcomp
	has out DKMS
	for deb in /srv/kernel/*"$NEW"*.deb; do
		dpkg-deb --field "$deb" Package
	done | xargs dpkg --purge
}

test_disable_removes_only_its_own_folders()
{
	ln -s /bin/true /usr/local/bin/mkinitcpio
	ln -s /bin/false /usr/local/bin/pacman
	trap 'rm /usr/local/bin/mkinitcpio /usr/local/bin/pacman' EXIT
	mkdir /etc/pacman.d
	list_folders >before
	exits 0 huffcomp-zram enable
	exits 0 ls /etc/pacman.d/hooks /etc/initcpio/install $DROP_IN
	exits 0 huffcomp-zram disable
	same_folders before

	# A package that comes later may own one of them.
	exits 0 huffcomp-zram enable
	mkdir -p owner/DEBIAN "owner${DROP_IN%/*}"
	printf '%s\n' 'Package: owner' 'Version: 1' 'Architecture: all' >owner/DEBIAN/control
	exits 0 dpkg-deb --build owner
	exits 0 dpkg -i owner.deb
	exits 0 huffcomp-zram disable
	rmdir "${DROP_IN%/*}"
	same_folders before
}

# can_boot IMAGE...
can_boot()
{
	for image; do
		has "$image" '^init$'
	done
}

# has_new_zram IMAGE...: with all that loading it takes.
has_new_zram()
{
	for image; do
		has "$image" '/huffcomp-zram\.ko'
		has "$image" '/huffcomp\.ko'
		has "$image" '^etc/modprobe\.d/huffcomp-zram\.conf$'
		has "$image" '^usr/bin/sh$'
	done
}

test_enable_finds_images_by_their_preset()
{
	install /test/install/stand-ins/mkinitcpio /usr/local/bin/mkinitcpio
	# shellcheck disable=SC2016
	printf '#!/bin/sh\ngrep -qx buildconfig "$1" && cat "$1"\n' >/usr/local/bin/lsinitcpio
	chmod +x /usr/local/bin/lsinitcpio
	mkdir -p "${PRESET%/*}"
	echo linux612 >"/lib/modules/$OLD/pkgbase"
	printf '%s\n' "ALL_kver=$OLD" "PRESETS=('default' 'fallback')" "default_image=$IMAGE" \
		"fallback_image=$FALLBACK" >$PRESET
	echo 'HOOKS="base udev"' >/etc/mkinitcpio.conf
	mkinitcpio --preset linux612

	exits 0 huffcomp-zram enable
	can_boot $IMAGE $FALLBACK
	has_new_zram $IMAGE $FALLBACK
}

test_hook_brings_a_shell()
{
	echo 'HOOKS=(systemd huffcomp-zram)' >config
	exits 0 mkinitcpio --kernel "$OLD" --generate image --config config
	has_new_zram image
}

test_hook_fails_no_build()
{
	module=$(modinfo -k "$OLD" -n huffcomp-zram)
	mv "$module" module
	trap 'mv module "$module"; depmod "$OLD"' EXIT
	depmod "$OLD"
	exits 0 mkinitcpio --kernel "$OLD" --generate image
	lacks image 'huffcomp-zram\.ko'

	mv $RULE rule
	trap 'mv module "$module"; depmod "$OLD"; mv rule $RULE' EXIT
	exits 0 mkinitcpio --kernel "$OLD" --generate image
	lacks image huffcomp
}

# with_preset LINE...: make the images with those lines in the preset, until the test ends.
with_preset()
{
	cp $PRESET preset
	cp /etc/mkinitcpio.conf config
	cp config $OWN_CONFIG
	trap 'cp preset $PRESET; cp config /etc/mkinitcpio.conf; rm -f $OWN_CONFIG $UNIFIED
		huffcomp-zram enable; mkinitcpio --preset linux612' EXIT
	printf '%s\n' "$@" >>$PRESET
	exits 0 mkinitcpio --preset linux612
}

# asks_for_a_line IMAGE SETTING CONFIG: "update" does so and rebuilds nothing. Then add the line.
asks_for_a_line()
{
	lacks "$1" huffcomp
	stat -c %y $IMAGE $FALLBACK >before
	exits 1 huffcomp-zram update
	has err "$1 .* $2 in $PRESET .* end of $3,"
	stat -c %y $IMAGE $FALLBACK | cmp before -
	sed -n "s/.* Add the line '\([^']*\)'.*/\1/p" err | uniq >>"$3"
}

test_preset_names_the_usual_configuration()
{
	with_preset 'ALL_config="/etc/mkinitcpio.conf"'
	asks_for_a_line $IMAGE ALL_config /etc/mkinitcpio.conf
	exits 0 huffcomp-zram update
	can_boot $IMAGE $FALLBACK
	has_new_zram $IMAGE $FALLBACK
	prints "" huffcomp-zram update

	# The line can stay.
	exits 0 huffcomp-zram disable
	can_boot $IMAGE $FALLBACK
	lacks $IMAGE huffcomp
}

test_preset_names_a_configuration_for_one_image()
{
	with_preset "fallback_config=$OWN_CONFIG"
	asks_for_a_line $FALLBACK fallback_config $OWN_CONFIG
	lacks err "$IMAGE"
	exits 0 huffcomp-zram update
	has_new_zram $IMAGE $FALLBACK
}

test_preset_names_a_configuration_in_its_options()
{
	with_preset ALL_config=/etc/mkinitcpio.conf "default_options=(-c $OWN_CONFIG)" \
		"fallback_options='-A huffcomp-zram'"
	touch -d 2000-01-01 $FALLBACK
	exits 1 huffcomp-zram update
	has out "rebuilding $FALLBACK"
	lacks err "$FALLBACK"
	asks_for_a_line $IMAGE default_options $OWN_CONFIG
	exits 0 huffcomp-zram update
	has_new_zram $IMAGE $FALLBACK
}

test_preset_names_a_configuration_for_a_unified_image()
{
	with_preset "PRESETS+=(signed)" "signed_uki=$UNIFIED" "signed_config=$OWN_CONFIG"
	asks_for_a_line $UNIFIED signed_config $OWN_CONFIG
	exits 0 mkinitcpio --preset linux612
	has_new_zram $UNIFIED
	prints "" huffcomp-zram update
}

test_image_without_zram_needs_no_line()
{
	with_preset "ALL_config=$OWN_CONFIG"
	sed -i /zram/d $IMAGE $FALLBACK
	prints "" huffcomp-zram update
}

test_disable_names_a_hook_that_was_added_by_hand()
{
	with_preset "ALL_config=$OWN_CONFIG"
	echo 'HOOKS=(base udev huffcomp-zram)' >$OWN_CONFIG
	exits 0 huffcomp-zram update
	has_new_zram $IMAGE $FALLBACK
	exits 1 huffcomp-zram disable
	has err "out of HOOKS in $OWN_CONFIG"
	cp config $OWN_CONFIG
	exits 0 huffcomp-zram disable
	lacks $IMAGE huffcomp
}

damage_as_release_0_2_0()
{
	echo 'HOOKS+=(huffcomp-zram)' >$DROP_IN
	exits 1 mkinitcpio --preset linux612
	lacks $IMAGE '^init$'
}

test_upgrade_mends_damaged_images()
{
	damage_as_release_0_2_0
	exits 0 dpkg -i /test/debs/*.deb
	can_boot $IMAGE $FALLBACK
	prints "" huffcomp-zram update
}

test_failed_mending_is_reported()
{
	cp $FALLBACK sound
	damage_as_release_0_2_0
	cp sound $FALLBACK
	# As on a full disk.
	printf '#!/bin/sh\n: >%s\n: >%s\nexit 1\n' $IMAGE $FALLBACK >/usr/local/sbin/mkinitcpio
	chmod +x /usr/local/sbin/mkinitcpio
	trap 'rm /usr/local/sbin/mkinitcpio; mkinitcpio --preset linux612' EXIT
	exits 1 huffcomp-zram update
	has err "$IMAGE cannot boot"
	cmp sound $FALLBACK
}

test_failed_rebuild_keeps_images()
{
	cat $IMAGE $FALLBACK >before
	echo 'HOOKS=(misspelt udev)' >/etc/mkinitcpio.conf
	trap 'echo HOOKS=\"base udev\" >/etc/mkinitcpio.conf' EXIT
	touch "$(modinfo -k "$OLD" -n huffcomp-zram)"
	exits 1 huffcomp-zram update
	has err 'Could not bring'
	cat $IMAGE $FALLBACK | cmp before -
	prints "" find /var/tmp -name 'huffcomp*'
}

test_unified_image_is_rebuilt_only_if_damaged()
{
	echo signed >/boot/unified.efi
	echo default_uki=/boot/unified.efi >>$PRESET
	exits 1 huffcomp-zram update
	prints signed cat /boot/unified.efi
	damage_as_release_0_2_0
	exits 0 huffcomp-zram update
	can_boot /boot/unified.efi
	has err 'If you sign'
	sed -i /_uki/d $PRESET
}

# With mkinitcpio and initramfs-tools installed beside it.
test_dracut_image_keeps_its_options()
{
	image=/boot/initramfs-linux612.img
	exits 0 dracut --no-compress --nostrip --add-drivers 'zram virtio_blk' \
		--kver "$OLD" $image
	exits 0 huffcomp-zram disable
	exits 0 huffcomp-zram enable
	has out "rebuilding $image"
	exits 0 lsinitrd $image
	has out virtio_blk
	has out 'Arguments:.*--nostrip'
	has out 'huffcomp-zram\.ko'
	rm $image
}

test_disable_mends_damaged_images()
{
	damage_as_release_0_2_0
	exits 0 huffcomp-zram disable
	can_boot $IMAGE $FALLBACK
	lacks $IMAGE huffcomp
}

run_tests "hooks on Debian $(cat /etc/debian_version)" "$@"
