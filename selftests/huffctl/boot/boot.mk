# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-boot
FULL_SUITES += test-boot-cases

.PHONY: test-boot test-boot-cases

test-boot: huffctl
	@selftests/huffctl/boot/run $(or $(KERNEL),6.1) generator

test-boot-cases: huffctl
	@selftests/huffctl/boot/run $(or $(KERNEL),6.1) $(SCENARIOS)
