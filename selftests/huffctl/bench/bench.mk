# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-bench
FULL_SUITES += test-bench-script test-tables
GUEST_OPTIONS += -p setpriv
GUEST_TESTS_6.1 += selftests/huffctl/bench/guest/against-zram
GUEST_TESTS_6.12 += selftests/huffctl/bench/guest/against-zram

.PHONY: test-bench test-bench-script test-tables
test-bench: huffctl
	@scripts/need-packages python3
	@python3 -B selftests/lib/ktap.py \
		$(patsubst %,selftests/huffctl/bench/test_%.py,bench input process train)

test-bench-script: huffctl
	@scripts/need-packages python3
	@python3 -B selftests/lib/ktap.py selftests/huffctl/bench/test_script.py

test-tables: huffctl
	@scripts/need-packages python3 git
	@python3 -B selftests/lib/ktap.py selftests/huffctl/bench/test_tables.py
