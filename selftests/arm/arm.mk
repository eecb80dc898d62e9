# SPDX-License-Identifier: GPL-2.0
#
# The NEON code in arm64 guests.

NEON_SUITES := test-neon-6.1 test-neon-16k test-neon-new
FULL_SUITES += $(NEON_SUITES)

.PHONY: $(NEON_SUITES)

$(NEON_SUITES): test-neon-%:
	@selftests/arm/run arm64-$*
