# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-install test-download test-upstream-zram
FULL_SUITES += test-upstream-zram-all test-deb test-in-tree test-make-install test-systemd \
	test-packages test-initramfs test-hooks test-owners test-status

GUEST_TESTS_6.1 += selftests/install/clients.sh
$(foreach kernel,6.12 6.18 newest, \
	$(eval GUEST_TESTS_$(kernel) += selftests/install/clients.sh selftests/install/backend.sh))
# Expanded where $* is the kernel. The debug kernel has no ext4.
GUEST_OPTIONS += $(if $(filter-out debug,$*),-m ext4 -m crc32c -p mkfs.ext4 -p e2fsck \
	-p zramctl -p mkswap -p swapon -p swapoff)
GUEST_DEPS += zram-clients

.PHONY: zram-clients test-install test-upstream-zram test-upstream-zram-all test-deb \
	test-in-tree test-download test-make-install test-systemd test-packages test-initramfs \
	test-hooks test-owners test-status

zram-clients:
	@scripts/need-packages util-linux mount e2fsprogs

test-install: huffctl
	@selftests/install/host.sh

test-download:
	@selftests/install/download.sh

# zram01 starts a process for each KiB that it writes, which takes an emulator minutes.
test-upstream-zram: huffctl
	@selftests/install/run-upstream 6.12 zram02

test-upstream-zram-all: huffctl
	@for kernel in 6.12 6.18 newest; do \
		selftests/install/run-upstream $$kernel zram01 zram02 zram01_with_huffcomp || exit; \
	done

test-deb: deb
	@selftests/install/deb.sh

test-in-tree: huffctl
	@selftests/install/in-tree.sh

test-make-install: deb
	@selftests/install/run-make-install

test-systemd: deb
	@selftests/install/run-systemd

test-packages: deb
	@selftests/install/run-packages

test-initramfs: deb
	@selftests/install/run-initramfs

test-hooks: deb
	@selftests/install/run-hooks

test-owners: deb
	@selftests/install/run-owners $(RELEASES)

test-status: deb
	@selftests/install/run-owners $(addprefix status-,$(or $(RELEASES),12 13))
