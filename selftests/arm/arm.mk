# SPDX-License-Identifier: GPL-2.0
#
# The NEON code in arm64 guests, and its instruction counts.

NEON_SUITES := test-neon-6.1 test-neon-16k test-neon-new
FULL_SUITES += $(NEON_SUITES)

.PHONY: $(NEON_SUITES) bench-arm

$(NEON_SUITES): test-neon-%:
	@selftests/arm/run arm64-$*

bench-arm:
	@scripts/bench/arm/run build/bench-arm $(PAGES)
