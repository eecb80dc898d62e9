# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Write table files from their description, sharing nothing with huffctl.

# repeat COUNT OCTAL: print a byte COUNT times.
repeat()
{
	head -c "$1" /dev/zero | tr '\0' "\\$2"
}

# padded SIZE TEXT: print the text, with its escapes, and NULs up to SIZE bytes.
padded()
{
	{ printf '%b' "$2"; head -c "$1" /dev/zero; } | dd bs=1 count="$1" 2>/dev/null
}

# flat_code NAME: every length is 8.
flat_code()
{
	padded 16 "$1"
	repeat 256 010
}

# table_file VERSION COUNT: wrap the codes on standard input. Numbers are octal.
table_file()
{
	{ printf '\211HCT\r\n\032\n'; padded 4 "\\0$1"; padded 4 "\\0$2"; cat; } >body
	cat body
	# A gzip file ends with the CRC-32 and the size of its contents.
	gzip <body | tail -c 8 | head -c 4
}
