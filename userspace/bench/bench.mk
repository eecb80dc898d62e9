# SPDX-License-Identifier: GPL-2.0
#
# make bench                measure pages captured from a few programs
# make bench PAGES='FILE...' measure those files instead

.PHONY: bench
bench: huffctl
	@scripts/bench/run build/bench $(PAGES)
