# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What "make install" and huffcomp-zram know about the machine's kernels and DKMS.

DKMS_TREE=/var/lib/dkms
PATH=$PATH:/usr/sbin:/sbin

has_command()
{
	command -v "$1" >/dev/null
}

# put_file MODE PATH: from standard input. A reader sees the old file or the new one.
put_file()
{
	local new=${2%/*}/.huffcomp-new

	mkdir -p "${2%/*}" && cat >"$new" && chmod "$1" "$new" && mv -fT "$new" "$2" && return
	rm -f "$new"
	return 1
}

# make_folders LIST FILE: make the folders that lead to FILE, and add the new ones to LIST.
make_folders()
{
	local folder=${2%/*} new=()

	while [[ $folder && ! -e $folder ]]; do
		new+=("$folder")
		folder=${folder%/*}
	done
	((${#new[@]})) || return 0
	mkdir -p "${2%/*}" "${1%/*}" && printf '%s\n' "${new[@]}" >>"$1"
}

is_in_a_package()
{
	dpkg-query --search "$1" || rpm --query --file "$1" || pacman --query --owns "$1"
} &>/dev/null

# remove_folders LIST: delete that file, and its folders that nobody else has come to use.
remove_folders()
{
	local folder folders

	[[ -e $1 ]] || return 0
	mapfile -t folders < <(LC_ALL=C sort -ru "$1")
	rm "$1" || return
	for folder in "${folders[@]}"; do
		is_in_a_package "$folder" || rmdir "$folder" 2>/dev/null || true
	done
}

# List the installed kernels' releases, oldest first.
installed_kernels()
{
	local dir

	for dir in /lib/modules/*/kernel; do
		[[ ! -d $dir ]] || basename "${dir%/kernel}"
	done | sort -V
}

# The kernel that must get a module: the running one or, in a chroot or after an
# upgrade has deleted that, the newest.
main_kernel()
{
	installed_kernels | grep -xF "$(uname -r)" || installed_kernels | tail -n 1 | grep . || uname -r
}

has_headers()
{
	[[ -d /lib/modules/$1/build/include ]]
}

# is_installed NAME[/VERSION] KERNEL
is_installed()
{
	[[ $(dkms status "$1" -k "$2" 2>/dev/null) == *': installed'* ]]
}

# Delete a module from every place where some distribution's DKMS puts it.
delete_module()
{
	local kernel file

	for kernel in $(installed_kernels); do
		for file in "/lib/modules/$kernel"/{updates/dkms,updates,weak-updates,extra}/"$1".ko* \
			"/lib/modules/$kernel"/kernel/{crypto,drivers/block}/"$1".ko*; do
			[[ -e $file || -L $file ]] || continue
			rm "$file" && depmod "$kernel" || return
		done
	done
}

# Remove all that DKMS built of a module, in any version, even if DKMS is gone.
remove_builds()
{
	local source version

	for source in "$DKMS_TREE/$1"/*/source; do
		[[ -L $source ]] || continue
		version=$(basename "${source%/source}")
		if ! has_command dkms || ! dkms remove "$1/$version" --all >/dev/null; then
			delete_module "$1" || return
		fi
	done
	rm -rf "${DKMS_TREE:?}/$1"
}
