# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Run QEMU under watch, and find out whether KVM works. The caller provides the
# scratch folder $WORK, and calls stop_qemu when it exits.

# A kernel under KVM gets this far in a second or two.
KVM_TRIAL_SECONDS=8
KVM_TRIAL_GOAL='Unable to mount root fs'
# An emulated kernel prints its first line within ten, on a slow processor.
SILENT_SECONDS=${HUFFCOMP_SILENT_SECONDS:-30}

QEMU_PID=''

stop_qemu()
{
	[[ $QEMU_PID ]] || return 0
	kill -KILL "$QEMU_PID" 2>/dev/null || true
	wait "$QEMU_PID" 2>/dev/null || true
	QEMU_PID=''
}

# Whether any of QEMU's threads wants a processor or waits for the disk.
qemu_is_busy()
{
	grep -qs ') [RD] ' "/proc/$QEMU_PID"/task/*/stat
}

qemu_cpu_seconds()
{
	awk -v hz="$(getconf CLK_TCK)" '{ sub(/.*\) /, ""); print int(($12 + $13) / hz) }' \
		"/proc/$QEMU_PID/stat" 2>/dev/null || echo 0
}

# watch_qemu SECONDS COMMAND...
#
# Run a QEMU command, with the guest's console in $WORK/console. Sets OUTCOME to
# its exit status, to "late" after SECONDS, or to "silent" if the console stays
# empty. Only time that QEMU spent running or asleep counts as silence, so a
# guest that is queuing for a busy host's processors is not taken for dead.
# shellcheck disable=SC2034
watch_qemu()
{
	local deadline=$((SECONDS + $1)) naps=0

	: >"$WORK/console"
	"${@:2}" -nodefaults -nic none -display none -no-reboot \
		-chardev "file,id=console,path=$WORK/console" </dev/null &
	QEMU_PID=$! OUTCOME=''
	while [[ -z $OUTCOME ]]; do
		sleep 0.25
		if ! kill -0 "$QEMU_PID" 2>/dev/null; then
			OUTCOME=0
			wait "$QEMU_PID" || OUTCOME=$?
			QEMU_PID=''
		elif ((SECONDS >= deadline)); then
			OUTCOME=late
		elif [[ ! -s $WORK/console ]]; then
			qemu_is_busy || ((++naps))
			((naps / 4 + $(qemu_cpu_seconds) < SILENT_SECONDS)) || OUTCOME=silent
		fi
	done
	stop_qemu
}

# kvm_trouble IMAGE: print why KVM is of no use, or nothing if IMAGE boots under it.
#
# That /dev/kvm opens proves little: some cloud machines have one that cannot run
# a stock kernel. A trial that hangs is slow, so that result is kept for an hour.
kvm_trouble()
{
	local note

	note=$CACHE/kvm-hangs-$({ uname -n && type -P qemu-system-x86_64; } | cksum | cut -d' ' -f1)
	if [[ -z $(find "$note" -mmin -60 2>/dev/null) ]]; then
		watch_qemu $KVM_TRIAL_SECONDS qemu-system-x86_64 -accel kvm -cpu max -m 512 \
			-serial chardev:console -kernel "$1" \
			-append 'console=ttyS0 quiet panic=-1' &>"$WORK/trial"
		! grep -aq "$KVM_TRIAL_GOAL" "$WORK/console" || return 0
		if [[ $OUTCOME != late ]]; then
			grep -m 1 . "$WORK/trial" || echo "a trial guest stopped early under KVM"
			return
		fi
		touch "$note"
	fi
	echo "no guest started under KVM within $KVM_TRIAL_SECONDS s"
}

# choose_accelerator IMAGE: set ACCELERATOR to kvm or tcg, and say which and why.
choose_accelerator()
{
	local reason

	ACCELERATOR=${HUFFCOMP_ACCEL:-auto}
	case $ACCELERATOR in
	kvm | tcg)
		reason="HUFFCOMP_ACCEL=$ACCELERATOR"
		;;
	auto)
		kvm_trouble "$1" >"$WORK/trouble"
		ACCELERATOR=kvm reason='a trial guest started; HUFFCOMP_ACCEL=tcg overrides'
		if [[ -s $WORK/trouble ]]; then
			ACCELERATOR=tcg reason="$(<"$WORK/trouble"); HUFFCOMP_ACCEL=kvm overrides"
		fi
		;;
	*) die "HUFFCOMP_ACCEL is '$ACCELERATOR', and must be kvm, tcg or auto" ;;
	esac
	if [[ $ACCELERATOR == kvm ]]; then
		say "Using KVM ($reason)"
	else
		say "Using emulation ($reason)"
	fi
}
