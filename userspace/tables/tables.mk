# SPDX-License-Identifier: GPL-2.0
#
# make tables [PAGES='FILE...']  fit the word tokens' shapes and the built-in codes
# make codes [PAGES='FILE...']   fit the codes alone
#
# PAGES are added to the corpus, and CORPUS=DIRECTORY replaces it.

.PHONY: tables codes
tables codes: huffctl
	@scripts/tables/run $@ $(PAGES)
