# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Scratch copies of the roots that debian-root caches. A copy is a folder: its
# "root" is the system, and its "www" is what the system finds at the address
# in mirror.conf.

if ((EUID)); then
	echo "# debootstrap and chroot need root" >&2
	exec sudo --preserve-env=HUFFCOMP_CACHE,HUFFCOMP_ACCEL -H "$0" "$@"
fi
# shellcheck source=selftests/install/host-lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/host-lib.sh"

need util-linux iproute2 python3

NEXT_KERNEL=([12]=6.12 [13]=newest)
# shellcheck disable=SC2034
ONLY_FOR_BUILDING=(/{boot,srv,root/.cache,usr/{include,{libexec,lib}/gcc,share/{doc,locale,perl},src}})

# open_root COPY RELEASE: with the project, its Debian packages and the tests in /test.
open_root()
{
	local base

	base=$("$HERE/debian-root" "$2")
	mkdir -p "$1"/{root,upper,work,www,test/debs} "$CACHE/ccache-$2"
	echo 'max_size = 300M' >"$CACHE/ccache-$2/ccache.conf"
	ln -s "$base" "$1/base"
	ln -s "$CACHE/ccache-$2" "$1/ccache"
	copy_project "$1/test/project"
	cp -r "$TOP"/selftests/{lib,install,huffctl/admin/table-files.sh} "$1/test"
	cp "$TOP"/build/deb/*.deb "$1/test/debs"
	echo "$(ls "$base/lib/modules")" "$("$VM/kernel" "${NEXT_KERNEL[$2]}" release)" >"$1/test/kernels"
	mv "$1/test" "$1/upper"
	install -D -m 644 "$HERE/mirror.conf" "$1/upper/etc/default/huffcomp-zram"
}

# beside_root COPY COMMAND...: run a program of the host's while COPY/root is there.
beside_root()
{
	unshare --mount --net --pid --fork --kill-child "$HERE/mount-root" "$@"
}

# in_root COPY COMMAND...
in_root()
{
	beside_root "$1" chroot "$1/root" env -i HUFFCOMP_GUEST=1 HOME=/root CC=gcc \
		PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin "${@:2}"
}

# make_disk COPY IMAGE [FOLDER...]: an ext4 image of the system, with those folders empty.
make_disk()
{
	rm -f "$2"
	# shellcheck disable=SC2016
	beside_root "$1" sh -ec 'root=$1/root image=$2; shift 2
		for folder in /proc "$@"; do mount -t tmpfs tmpfs "$root$folder"; done
		mkfs.ext4 -q -d "$root" "$image" 4G >/dev/null' sh "$@"
}

# The kernel parameters that have a booted system run a stage of systemd.sh.
test_parameters()
{
	echo "systemd.setenv=STAGE=$1 systemd.wants=huffcomp-test.service systemd.mask=getty.target" \
		systemd.default_timeout_start_sec=900
}

# boot_disk KERNEL STAGE [KERNEL-PARAMETERS]
boot_disk()
{
	say "Boot of $1 for the stage '$2', after $SECONDS s"
	"$VM/run" -M 1024 -t 3600 -d disk -d spare -m ext4 -m crc32c \
		-a "rdinit=/test/systemd-init $(test_parameters "$2") ${3-}" "$1" "$HERE/systemd-init"
}

# make_bootable COPY [FOLDER...]: with those folders empty, and a spare disk.
make_bootable()
{
	in_root "$1" cp /test/install/huffcomp-test.service /etc/systemd/system
	make_disk "$1" disk "${@:2}"
	truncate -s 64M spare
}

# Build the modules at native speed first, which leaves the guest's DKMS little to compile.
fill_compiler_cache()
{
	open_root scratch 12
	in_root scratch sh -ec 'dpkg -i /srv/kernel/*.deb /srv/source/*.deb /test/debs/*.deb
		huffcomp-zram enable --offline' >log 2>&1 || die "the modules did not build: $(<log)"
}

# add_newest_zram_source COPY
add_newest_zram_source()
{
	local source

	source=$1/upper/usr/src/linux-$("$VM/kernel" newest release)
	only_zram "$("$VM/kernel" newest source)" "$source"
	cp "$("$VM/kernel" newest source)/Makefile" "$source"
}
