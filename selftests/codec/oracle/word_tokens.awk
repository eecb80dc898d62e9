# SPDX-License-Identifier: GPL-2.0
#
# Turn the table of word tokens in Documentation/format.rst into C initializers,
# so that the tests hold the codec to the page itself.

/^   (new|same|linear|zero)$/ {
	predictor = toupper($1)
}

predictor && /^ +[0-9]+: / {
	for (i = 2; i <= NF; i++) {
		split($i, half, "/")
		printf "[%d] = { PREDICT_%s, \"%s\", \"%s\" },\n", $1 + i - 2, predictor, half[1], half[2]
	}
}
