// SPDX-License-Identifier: GPL-2.0
/* Table files: code lengths by name. */
#include <ctype.h>
#include <stdlib.h>
#include <zlib.h>

#include "cli/error.h"
#include "table_file.h"

/* As in PNG, a transfer as text spoils the magic number. */
#define MAGIC		"\x89HCT\r\n\x1a\n"
#define MAGIC_SIZE	8
#define VERSION_OFFSET	8
#define COUNT_OFFSET	12
#define HEADER_SIZE	16
#define CHECKSUM_SIZE	4
#define FILE_SIZE(count) (HEADER_SIZE + (count) * sizeof(struct named_code) + CHECKSUM_SIZE)

/* The format's limit, which leaves the codec room to raise its own. */
#define MAX_BITS	32

static_assert(sizeof(struct named_code) == 16 + 256, "the file format fixes this layout");
static_assert(HC_NR_CODES <= TABLE_FILE_MAX_CODES, "a file must hold every code");

/**
 * code_longest() - measure a code
 * @code: the code
 *
 * Return: the length of its longest codeword.
 */
unsigned int code_longest(const struct named_code *code)
{
	u8 longest = 0;

	for (size_t i = 0; i < HC_CODE_SYMBOLS; i++)
		longest = max(longest, code->lengths[i]);
	return longest;
}

/**
 * code_set_find() - look a code up
 * @set: where
 * @name: its name
 *
 * Return: the code, or NULL.
 */
const struct named_code *code_set_find(const struct code_set *set, const char *name)
{
	for (unsigned int i = 0; i < set->count; i++)
		if (!strcmp(set->codes[i].name, name))
			return &set->codes[i];
	return NULL;
}

/**
 * code_set_from_lengths() - give the codec's codes their names
 * @set: the result, in the codec's order
 * @lengths: the codes
 */
void code_set_from_lengths(struct code_set *set, const struct hc_lengths *lengths)
{
	memset(set, 0, sizeof(*set));
	set->count = HC_NR_CODES;
	for (unsigned int i = 0; i < HC_NR_CODES; i++) {
		hc_code_name(i, set->codes[i].name);
		memcpy(set->codes[i].lengths, lengths->code[i], HC_CODE_SYMBOLS);
	}
}

/**
 * code_set_restrict() - drop, with a notice, the codes that a codec cannot use
 * @set: the codes of a file
 * @path: that file
 * @known: the codes that the codec has
 * @max_bits: its longest codeword
 */
void code_set_restrict(struct code_set *set, const char *path, const struct code_set *known,
		       unsigned int max_bits)
{
	char first[HC_CODE_NAME_SIZE] = "";
	unsigned int kept = 0;

	for (unsigned int i = 0; i < set->count; i++) {
		const struct named_code *code = &set->codes[i];

		if (code_set_find(known, code->name) && code_longest(code) <= max_bits)
			set->codes[kept++] = *code;
		else if (!first[0])
			memcpy(first, code->name, sizeof(first));
	}
	if (kept < set->count)
		notice("%s: skipping %u of %u codes, such as '%s', of another release; retrain",
		       path, set->count - kept, set->count, first);
	set->count = kept;
}

static bool name_is_valid(const struct named_code *code)
{
	size_t length = strnlen(code->name, sizeof(code->name));

	for (size_t i = 0; i < sizeof(code->name); i++)
		if (i < length ? !isgraph((u8)code->name[i]) : code->name[i])
			return false;
	return length && length < sizeof(code->name);
}

static bool code_is_complete(const struct named_code *code)
{
	u64 space = 0;

	for (size_t i = 0; i < HC_CODE_SYMBOLS; i++) {
		if (!code->lengths[i] || code->lengths[i] > MAX_BITS)
			return false;
		space += BIT_ULL(MAX_BITS - code->lengths[i]);
	}
	return space == BIT_ULL(MAX_BITS);
}

static const char *check_container(const u8 *data, size_t size)
{
	u32 count;

	if (!size)
		return "the file is empty";
	if (memcmp(data, MAGIC, min_t(size_t, size, MAGIC_SIZE)))
		return "not a table file; 'huffctl train' makes one";
	if (size < HEADER_SIZE)
		return "the table file is truncated";
	if (get_unaligned_le32(data + VERSION_OFFSET) != TABLE_FILE_VERSION)
		return "the table file has a format version that this huffctl does not know";
	count = get_unaligned_le32(data + COUNT_OFFSET);
	if (!count || count > TABLE_FILE_MAX_CODES)
		return "the table file is damaged: impossible number of codes";
	if (size < FILE_SIZE(count))
		return "the table file is truncated";
	if (size > FILE_SIZE(count))
		return "the table file is too long: data follows its checksum";
	size -= CHECKSUM_SIZE;
	if (crc32(0, data, size) != get_unaligned_le32(data + size))
		return "the table file is damaged: wrong checksum";
	return NULL;
}

/**
 * table_file_parse() - check a table file in memory, and extract its codes
 * @data: any bytes
 * @size: how many
 * @set: the codes, each complete and with a printable name of its own
 *
 * Return: NULL, or what is wrong with the file.
 */
const char *table_file_parse(const u8 *data, size_t size, struct code_set *set)
{
	const char *problem = check_container(data, size);
	u32 count;

	if (problem)
		return problem;
	count = get_unaligned_le32(data + COUNT_OFFSET);
	memcpy(set->codes, data + HEADER_SIZE, count * sizeof(set->codes[0]));
	for (set->count = 0; set->count < count; set->count++) {
		const struct named_code *code = &set->codes[set->count];

		if (!name_is_valid(code))
			return "the table file has a code with an invalid name";
		if (code_set_find(set, code->name))
			return "the table file has two codes of the same name";
		if (!code_is_complete(code))
			return "the table file has lengths that are not a complete code";
	}
	return NULL;
}

/**
 * code_set_scan() - read a table file from a stream, and report nothing
 * @stream: the file
 * @set: as for table_file_parse()
 *
 * Return: NULL, or what is wrong with the file.
 */
const char *code_set_scan(FILE *stream, struct code_set *set)
{
	/* One byte more than any valid file shows that a file is too long. */
	size_t room = FILE_SIZE(TABLE_FILE_MAX_CODES) + 1;
	u8 *data = xcalloc(room, 1);
	size_t size = fread(data, 1, room, stream);
	const char *problem = ferror(stream) ? strerror(errno) : table_file_parse(data, size, set);

	free(data);
	return problem;
}

static int read_stream(FILE *stream, const char *name, struct code_set *set)
{
	const char *problem = code_set_scan(stream, set);

	if (ferror(stream))
		return fail_errno(errno, "%s: cannot read", name);
	return problem ? fail(EXIT_INPUT, "%s: %s", name, problem) : 0;
}

/**
 * code_set_read() - read a table file, whatever release its codes are for
 * @path: the file; "-" is standard input
 * @set: its codes
 *
 * Return: 0, or an exit code once the error is reported.
 */
int code_set_read(const char *path, struct code_set *set)
{
	FILE *stream;
	int ret;

	if (!strcmp(path, "-"))
		return read_stream(stdin, "standard input", set);
	stream = fopen(path, "re");
	if (!stream)
		return fail_errno(errno, "%s: cannot open", path);
	ret = read_stream(stream, path, set);
	fclose(stream);
	return ret;
}

/**
 * code_set_write() - write a table file
 * @out: an open output file, which the caller commits
 * @set: the codes
 *
 * Return: 0, or an exit code once the error is reported.
 */
int code_set_write(struct outfile *out, const struct code_set *set)
{
	size_t checked = FILE_SIZE(set->count) - CHECKSUM_SIZE;
	u8 *data = xcalloc(FILE_SIZE(set->count), 1);
	int ret;

	memcpy(data, MAGIC, MAGIC_SIZE);
	put_unaligned_le32(TABLE_FILE_VERSION, data + VERSION_OFFSET);
	put_unaligned_le32(set->count, data + COUNT_OFFSET);
	memcpy(data + HEADER_SIZE, set->codes, checked - HEADER_SIZE);
	put_unaligned_le32(crc32(0, data, checked), data + checked);
	ret = outfile_write(out, data, FILE_SIZE(set->count));
	free(data);
	return ret;
}

/**
 * lengths_from_code_set() - give the codec those of some codes that it can use
 * @lengths: the result, with built-in lengths for the rest
 * @set: the codes
 */
void lengths_from_code_set(struct hc_lengths *lengths, const struct code_set *set)
{
	*lengths = hc_builtin_lengths;
	for (unsigned int i = 0; i < set->count; i++) {
		int index = hc_code_find(set->codes[i].name);

		if (index >= 0 && code_longest(&set->codes[i]) <= HC_CODE_MAX_BITS)
			memcpy(lengths->code[index], set->codes[i].lengths, HC_CODE_SYMBOLS);
	}
}

/**
 * code_set_fingerprint() - sum up the tables that some codes give once they are loaded
 * @set: those of a file, or of the module
 *
 * Return: the fingerprint. A file has that of the module which has loaded it.
 */
struct fingerprint code_set_fingerprint(const struct code_set *set)
{
	struct fingerprint fingerprint;
	struct hc_lengths lengths;

	lengths_from_code_set(&lengths, set);
	snprintf(fingerprint.text, sizeof(fingerprint.text), "%08x",
		 (u32)crc32(0, (const u8 *)&lengths, sizeof(lengths)));
	return fingerprint;
}

/**
 * table_file_load() - read a table file for the codec inside huffctl
 * @path: the file; "-" is standard input
 * @lengths: the file's codes, and built-in ones for those that it lacks
 *
 * Return: 0, or an exit code once the error is reported.
 */
int table_file_load(const char *path, struct hc_lengths *lengths)
{
	struct code_set *builtin = xcalloc(1, sizeof(*builtin));
	struct code_set *file = xcalloc(1, sizeof(*file));
	int ret = code_set_read(path, file);

	if (!ret) {
		code_set_from_lengths(builtin, &hc_builtin_lengths);
		code_set_restrict(file, path, builtin, HC_CODE_MAX_BITS);
		lengths_from_code_set(lengths, file);
	}
	free(file);
	free(builtin);
	return ret;
}

/**
 * table_file_write() - write the codec's codes as a table file
 * @out: an open output file, which the caller commits
 * @lengths: the codes
 *
 * Return: 0, or an exit code once the error is reported.
 */
int table_file_write(struct outfile *out, const struct hc_lengths *lengths)
{
	struct code_set *set = xcalloc(1, sizeof(*set));
	int ret;

	code_set_from_lengths(set, lengths);
	ret = code_set_write(out, set);
	free(set);
	return ret;
}
