# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-bench
FULL_SUITES += test-bench-script
GUEST_TESTS_6.12 += selftests/huffctl/bench/guest/against-zram

.PHONY: test-bench test-bench-script
test-bench: huffctl
	@scripts/need-packages python3
	@python3 -B selftests/lib/ktap.py \
		$(patsubst %,selftests/huffctl/bench/test_%.py,bench input process train)

test-bench-script: huffctl
	@scripts/need-packages python3
	@python3 -B selftests/lib/ktap.py selftests/huffctl/bench/test_script.py
