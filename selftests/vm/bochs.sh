# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Run a guest in Bochs, which is slower than QEMU but emulates AVX-512. The caller
# provides the scratch folder $WORK, and calls stop_qemu when it exits.

# The guest's clock counts instructions, so a busy host does not disturb it.
INSTRUCTIONS_A_SECOND=500000000
# Linux cannot boot on Bochs's system management mode, or on its compacted saving of registers.
BOCHS_OPTIONS='acpi=off noxsaves clearcpuid=xsavec,pku nopku'
# A disk of 16 heads and 63 sectors has about two cylinders to a MiB.
CYLINDERS=400

# make_boot_disk IMAGE INITRAMFS COMMAND-LINE: Bochs cannot load a kernel itself.
make_boot_disk()
{
	local disk=$WORK/boot.img

	echo "DEFAULT linux initrd=initrd $3 $BOCHS_OPTIONS" >"$WORK/syslinux.cfg"
	mformat -C -i "$disk" -t $CYLINDERS -h 16 -s 63 ::
	syslinux "$disk"
	mcopy -i "$disk" "$1" ::linux
	mcopy -i "$disk" "$2" ::initrd
	mcopy -i "$disk" "$WORK/syslinux.cfg" ::
}

# write_bochsrc MIB MODEL
write_bochsrc()
{
	cat >"$WORK/bochsrc" <<-END
		romimage: file=$BOCHS/share/bochs/BIOS-bochs-latest
		vgaromimage: file=$BOCHS/share/vgabios/vgabios.bin
		memory: guest=$1, host=$1
		cpu: model=$2, ips=$INSTRUCTIONS_A_SECOND, reset_on_triple_fault=0
		ata0-master: type=disk, path=boot.img, cylinders=$CYLINDERS, heads=16, spt=63
		boot: disk
		com1: enabled=1, mode=file, dev=console
		com2: enabled=1, mode=file, dev=output
		display_library: term
		sound: driver=dummy
		log: bochs.log
		panic: action=fatal
	END
}

# watch_bochs SECONDS MIB MODEL IMAGE INITRAMFS COMMAND-LINE
#
# Like watch_qemu, but the second serial port is printed only at the end.
# shellcheck disable=SC2034
watch_bochs()
{
	local deadline=$((SECONDS + $1))

	need mtools syslinux
	BOCHS=$("$VM/get-bochs")
	write_bochsrc "$2" "$3"
	make_boot_disk "${@:4}"
	touch "$WORK"/{console,output}
	env -C "$WORK" TERM=vt100 LTDL_LIBRARY_PATH="$BOCHS/lib/x86_64-linux-gnu/bochs/plugins" \
		"$BOCHS/bin/bochs-bin" -q -f bochsrc </dev/null &>"$WORK/bochs.out" &
	QEMU_PID=$! OUTCOME=0
	# The guest ends by rebooting, which Bochs may or may not survive.
	while kill -0 "$QEMU_PID" 2>/dev/null && [[ $OUTCOME == 0 ]] &&
		! grep -aqE 'reboot: |Kernel Offset' "$WORK/console"; do
		sleep 1
		((SECONDS < deadline)) || OUTCOME=late
	done
	stop_qemu
	[[ -s $WORK/output ]] || tail "$WORK/bochs.out" >&2
	cat "$WORK/output"
}
