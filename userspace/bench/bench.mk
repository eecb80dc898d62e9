# SPDX-License-Identifier: GPL-2.0
#
# make bench                 measure pages captured from a few programs
# make bench PAGES='FILE...' measure those files instead
#
# "scripts/bench/run --help" lists the other variables.

.PHONY: bench
bench: build-deps
	@scripts/bench/run build/bench $(PAGES)
