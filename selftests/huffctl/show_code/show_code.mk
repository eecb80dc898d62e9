# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-show-code

.PHONY: test-show-code
test-show-code: huffctl
	@scripts/need-packages python3
	@python3 -B selftests/lib/ktap.py selftests/huffctl/show_code/test_*.py
