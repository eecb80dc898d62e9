# SPDX-License-Identifier: GPL-2.0
#
# The long suites decode a million pages between them. The debug kernel, which
# is the slowest by far, gets the smallest share.

STOCK_STRESS := test-stress-6.1 test-stress-6.12 test-stress-newest

TEST_SUITES += test-stress
FULL_SUITES += $(STOCK_STRESS) test-stress-debug

.PHONY: test-stress test-stress-debug $(STOCK_STRESS)

test-stress: build-deps
	@selftests/module/stress/run 6.12 10000 20

$(STOCK_STRESS): test-stress-%: build-deps
	@STRESS_PARALLEL=1 selftests/module/stress/run $* 320000 200

test-stress-debug: build-deps
	@STRESS_PARALLEL=1 selftests/module/stress/run debug 40000 200
