# SPDX-License-Identifier: GPL-2.0
#
# The long suites decode a million pages between them. The debug kernel, which
# is the slowest by far, gets the smallest share.

STOCK_STRESS := test-stress-6.1 test-stress-6.12 test-stress-newest

TEST_SUITES += test-stress
FULL_SUITES += $(STOCK_STRESS) test-stress-debug test-stress-timing

.PHONY: test-stress test-stress-debug test-stress-timing $(STOCK_STRESS)

test-stress: build-deps
	@selftests/stress/run 6.12 10000 20

$(STOCK_STRESS): test-stress-%: build-deps
	@selftests/stress/run $* 320000 200

test-stress-debug: build-deps
	@selftests/stress/run debug 40000 200

test-stress-timing: build-deps
	@STRESS_TIMING=1 selftests/stress/run newest 20000 0 traffic_test
