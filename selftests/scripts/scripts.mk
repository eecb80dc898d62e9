# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-scripts

.PHONY: test-scripts
test-scripts:
	@selftests/scripts/test-scripts
