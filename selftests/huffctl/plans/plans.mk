# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-plans

.PHONY: test-plans
test-plans: huffctl
	@scripts/need-packages jq kmod
	@selftests/huffctl/plans/run $(TESTS)
