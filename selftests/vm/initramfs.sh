# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Fill $ROOT with a guest's files. It is a merged-/usr tree with one bin folder.

fetch_userland()
{
	apt_open bookworm "$1"
	mkdir -p usr/lib usr/bin
	ln -s usr/lib usr/bin .
	apt_unpack_closure busybox kmod
}

# add_file SOURCE DESTINATION
add_file()
{
	[[ -e $1 ]] || die "cannot put $1 in the guest: no such file"
	mkdir -p "$ROOT/$(dirname "$2")"
	cp -RLT --preserve=mode --remove-destination "$1" "$ROOT/$2"
}

add_program()
{
	local path

	path=$(type -P "$1") || die "cannot put $1 in the guest: no such program"
	add_file "$path" "/usr/bin/${1##*/}"
	PROGRAMS+=("$path")
}

add_base()
{
	local name

	cached userland-amd64 fetch_userland amd64
	cached "userland-$ARCHITECTURE" fetch_userland "$ARCHITECTURE"
	USERLAND=$CACHE/userland-$ARCHITECTURE

	mkdir -p "$ROOT"/{dev,etc,mnt,proc,root,run,sys,test,tmp,usr/{bin,lib,lib64}}
	mkdir -p "$ROOT/usr/lib/modules/$RELEASE"
	chmod 1777 "$ROOT/tmp"
	ln -s usr/{bin,sbin,lib,lib64} "$ROOT"
	ln -s bin "$ROOT/usr/sbin"
	printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$ROOT/etc/passwd"
	printf '%s\n' root:x:0: nogroup:x:65534: >"$ROOT/etc/group"
	ln -s /proc/mounts "$ROOT/etc/mtab"

	add_file "$VM/init" /init
	for name in "$TEST_LIB"/*.sh; do
		add_file "$name" "/test/lib/${name##*/}"
	done
	cp "$USERLAND"/usr/bin/{busybox,kmod} "$ROOT/usr/bin"
	for name in $("$CACHE/userland-amd64/usr/bin/busybox" --list); do
		ln -s busybox "$ROOT/usr/bin/$name"
	done
	for name in depmod insmod lsmod modinfo modprobe rmmod; do
		ln -sf kmod "$ROOT/usr/bin/$name"
	done
}

add_stock_module()
{
	local action path plan

	plan=$(modprobe -C /dev/null -d "$MODULES" -S "$RELEASE" --show-depends "$1")
	while read -r action path _; do
		[[ $action == insmod ]] || continue
		add_file "$path" "${path#"$MODULES"}"
	done <<<"$plan"
}

# A .ko file takes the place of a stock module of the same name.
add_module()
{
	local name

	if [[ $1 != *.ko ]]; then
		add_stock_module "$1"
		return
	fi
	add_file "$1" "/lib/modules/$RELEASE/updates/${1##*/}"
	for name in $(modinfo -F depends "$1" | tr , ' '); do
		# The others are .ko files, and the caller's to add.
		if modinfo -b "$MODULES" -k "$RELEASE" "$name" &>/dev/null; then
			add_stock_module "$name"
		fi
	done
}

index_modules()
{
	local dir=lib/modules/$RELEASE

	cp "$MODULES/$dir"/modules.{order,builtin,builtin.modinfo} "$ROOT/$dir"
	# An emulated guest is slow to decompress.
	find "$ROOT/$dir" -name '*.ko.xz' -exec xz -d {} +
	depmod -C /dev/null -b "$ROOT" "$RELEASE"
}

add_libraries()
{
	local library

	if [[ $ARCHITECTURE != amd64 ]]; then
		cp -a "$USERLAND"/usr/lib/{ld-*,"$(triplet "$ARCHITECTURE")"} "$ROOT/usr/lib"
		return
	fi
	# ldd fails on scripts and static programs, which need nothing.
	find "$ROOT" -type f -executable -exec ldd "${PROGRAMS[@]}" {} + >"$WORK/ldd" 2>&1 || true
	sed -n 's|^\t[^/]*\(/.*\) (0x.*|\1|p' "$WORK/ldd" | sort -u | while read -r library; do
		[[ $library == "$ROOT"/* ]] || add_file "$library" "$library"
	done
}
