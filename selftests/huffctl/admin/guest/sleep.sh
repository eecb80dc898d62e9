# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Pages in zram and zswap come back after suspend and after hibernation.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

# survives COMMAND...
survives()
{
	clean_slate
	load_able_zram
	start_zram huffcomp
	dd if=$HEAP of=/dev/zram0 bs=1M oflag=direct 2>/dev/null
	start_swap $DISK
	use_zswap
	swap_out $HEAP

	"$@"
	# The other CPU went offline, which frees and remakes its workspaces.
	dmesg -c >log
	has log 'CPU 1 is now offline'
	prints 0-1 cat /sys/devices/system/cpu/online

	huffctl stats --reset
	dd if=/dev/zram0 of=back bs=1M iflag=direct 2>/dev/null
	same_bytes $HEAP back
	same_bytes $HEAP $SWAPPED
	exits 0 huffctl stats --json
	# Both copies came through the decoder.
	json ".decompress | .bytes_out >= $(stat -c %s $HEAP) * 1.9 and .errors == 0"
}

# The alarm must not go off before a slow guest is asleep.
suspend_to_ram()
{
	echo deep >/sys/power/mem_sleep
	echo +20 >/sys/class/rtc/rtc0/wakealarm
	echo mem >/sys/power/state
}

test_suspend()
{
	survives suspend_to_ram
}

# Loads the image on the disk and does not return, or else has the next one written there.
resume()
{
	cat "/sys/block/${DISK##*/}/dev" >/sys/power/resume
}

hibernate()
{
	resume
	echo shutdown >/sys/power/disk
	echo disk >/sys/power/state
	dmesg >log
	has log 'hibernation exit'
}

# This powers the guest off. It ends in the next boot, which runs test_resume.
test_hibernation()
{
	survives hibernate
}

test_resume()
{
	resume
	fail "there was no image to resume from"
}

test_image_cannot_use_huffcomp()
{
	compressor=/sys/module/hibernate/parameters/compressor
	modprobe huffcomp
	echo lzo >$compressor
	exits 1 sh -c "echo huffcomp >$compressor"
	prints lzo cat $compressor
}
