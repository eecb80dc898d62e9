# SPDX-License-Identifier: GPL-2.0
#
# What lets scripts/run-suites run the suites side by side.

# Built before any suite starts, because several of them would race to do it.
SHARED_BUILDS += build/oracle/liboracle.a

# These start first, in this order, so that no long suite is left to run alone.
LONG_SUITES := test-make-install test-systemd test-owners test-initramfs test-debug test-clang \
	       test-random-long test-in-tree test-boot-cases \
	       test-series test-arm64-16k test-6.12 test-newest test-6.1 lint test-codec \
	       test-use-6.12 test-use-6.1 test-harm-6.12 test-room-6.12 test-choice-6.12 \
	       test-boot test-fuzz test-cli-6.12 test-cli-6.1 \
	       test-cli-health test-stress test-demo test-install test-proof

# RESOURCE_SUITE names a folder that SUITE writes to, and suites that name the same
# one take turns. "machine" is for those that need every CPU to do their job.
RESOURCE_test-codec := codec
RESOURCE_test-codec-long := codec
RESOURCE_test-codec-machines := codec
$(foreach name,deb make-install packages systemd initramfs hooks owners status,\
	$(eval RESOURCE_test-$(name) := deb))
RESOURCE_test-fuzz-long := machine
# To come after test-fuzz-long, whose inputs it reads.
RESOURCE_test-coverage := machine
$(foreach kernel,6.1 6.12 newest debug,$(eval RESOURCE_test-stress-$(kernel) := machine))

# $(call schedule,SUITES): the arguments for run-suites.
schedule = $(foreach suite,$(foreach long,$(LONG_SUITES),$(filter $(long),$(1))) \
			   $(filter-out $(LONG_SUITES),$(1)),$(suite)$(RESOURCE_$(suite):%=:%))

.PHONY: shared-builds
shared-builds: huffctl
	@$(MAKE) -s --no-print-directory -C userspace lib >/dev/null
	@$(MAKE) -s -j$$(nproc) --no-print-directory $(SHARED_BUILDS)
