/* SPDX-License-Identifier: GPL-2.0 */
/* Table files: code lengths by name. Documentation/file-formats.rst has the format. */
#ifndef HUFFCTL_TABLE_FILE_H
#define HUFFCTL_TABLE_FILE_H

#include "cli/outfile.h"
#include "huffcomp_codec.h"

#define TABLE_FILE_VERSION	1
#define TABLE_FILE_MAX_CODES	256

/* Laid out as in the file, so the name is padded with NULs. */
struct named_code {
	char name[HC_CODE_NAME_SIZE];
	u8 lengths[HC_CODE_SYMBOLS];
};

/* The codes of a file or of the module, either of which may be of another release. */
struct code_set {
	unsigned int count;
	struct named_code codes[TABLE_FILE_MAX_CODES];
};

struct fingerprint {
	char text[sizeof("01234567")];
};

unsigned int code_longest(const struct named_code *code);
const struct named_code *code_set_find(const struct code_set *set, const char *name);
void code_set_from_lengths(struct code_set *set, const struct hc_lengths *lengths);
void code_set_restrict(struct code_set *set, const char *path, const struct code_set *known,
		       unsigned int max_bits);
void lengths_from_code_set(struct hc_lengths *lengths, const struct code_set *set);
struct fingerprint code_set_fingerprint(const struct code_set *set);

const char *table_file_parse(const u8 *data, size_t size, struct code_set *set);
const char *code_set_scan(FILE *stream, struct code_set *set);
int code_set_read(const char *path, struct code_set *set);
int code_set_write(struct outfile *out, const struct code_set *set);

int table_file_load(const char *path, struct hc_lengths *lengths);
int table_file_write(struct outfile *out, const struct hc_lengths *lengths);

#endif /* HUFFCTL_TABLE_FILE_H */
