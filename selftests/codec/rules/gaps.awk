# SPDX-License-Identifier: GPL-2.0
#
# ASan cannot see an overrun from one member of a structure into the next. This
# copies a header with a gap after each array, and gives each "struct NAME" a
# function poison_NAME() for its gaps. Unions become structures, so that no gap
# lies inside another member.

# Not so in these structures, where a union is two views of the same data.
BEGIN {
	has_views["hc_own_scratch"]
}

/^struct [a-z_]+ \{/ {
	type = $2
	calls = ""
	print "#include <sanitizer/asan_interface.h>"
}

type in has_views && /union \{/, /^\t\};/ {
	print
	next
}

{
	sub(/union \{/, "struct {")
	print
}

type && /^\t+[a-z].*;$/ {
	member = $1 == "struct" || $1 == "unsigned" ? $3 : $2
	is_array = member ~ /\[/
	sub(/[[;].*/, "", member)
	if (is_array) {
		print "\tu8 " member "_gap[64];"
		calls = calls "\t__asan_poison_memory_region(s->" member "_gap, 64);\n"
	}
	is_ours = $1 == "struct" && $2 ~ /^hc_/ && $2 != "hc_vector_state"
	if (is_ours && is_array)
		calls = calls "\tfor (size_t i = 0; i < ARRAY_SIZE(s->" member "); i++)\n" \
			"\t\tpoison_" $2 "(&s->" member "[i]);\n"
	else if (is_ours)
		calls = calls "\tpoison_" $2 "(&s->" member ");\n"
}

type && /^\}/ {
	print "static inline void poison_" type "(struct " type " *s)\n{\n" calls "}"
	type = ""
}
