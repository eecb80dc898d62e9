# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-huf-file

.PHONY: test-huf-file test-coder
test-huf-file: huffctl
	@scripts/need-packages python3 time
	@python3 -B selftests/lib/ktap.py selftests/huffctl/huf_file/test_*.py

test-coder: test-show-code test-huf-file
