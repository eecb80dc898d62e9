// SPDX-License-Identifier: GPL-2.0
/* The .huf container, which Documentation/file-formats.rst defines. */
#include <stdlib.h>
#include <zlib.h>

#include "cli/error.h"
#include "container.h"

#define HUF_VERSION	1
#define LAST_BLOCK	0x80
#define TAR_BLOCK_SIZE	512

static const u8 magic[] = { 0x89, 'H', 'U', 'F' };

enum block_kind {
	BLOCK_STORED,
	BLOCK_RUN,
	BLOCK_STATIC,
	BLOCK_CONTEXT,
	BLOCK_ADAPTIVE,
	NR_BLOCK_KINDS
};

static const struct method *const methods[NR_BLOCK_KINDS] = {
	[BLOCK_STATIC] = &static_method,
	[BLOCK_CONTEXT] = &context_method,
	[BLOCK_ADAPTIVE] = &adaptive_method,
};

struct block_header {
	u8 kind;
	u8 size[3];
	u8 payload_size[3];
	u8 checksum[4];
};

struct block {
	enum block_kind kind;
	bool last;
	size_t size, payload_size;
	const u8 *payload;
};

struct coder {
	FILE *in;
	const char *name;
	struct outfile *out;
	u32 checksum;
	u64 bytes_read;
	/* A writer has HUF_BLOCK_SIZE bytes, and twice HUF_PAYLOAD_ROOM. */
	u8 *data, *payload, *spare;
	/* A reader has no spare, and only as much as its blocks have needed. */
	size_t data_room, payload_room;
};

static struct coder writer_new(FILE *in, const char *name, struct outfile *out)
{
	return (struct coder){
		.in = in, .name = name, .out = out,
		.data = xreallocarray(NULL, HUF_BLOCK_SIZE, 1),
		.payload = xreallocarray(NULL, HUF_PAYLOAD_ROOM, 1),
		.spare = xreallocarray(NULL, HUF_PAYLOAD_ROOM, 1),
	};
}

static void coder_free(struct coder *coder)
{
	free(coder->data);
	free(coder->payload);
	free(coder->spare);
}

static void put_le24(u32 value, u8 bytes[3])
{
	put_unaligned_le16(value, bytes);
	bytes[2] = value >> 16;
}

static u32 get_le24(const u8 bytes[3])
{
	return get_unaligned_le16(bytes) | bytes[2] << 16;
}

/*
 * The file's bytes are covered so that no damage passes, and the data so that
 * no wrong decoding does. Carrying on from the block before fixes their order.
 */
static u32 advance_checksum(struct coder *coder, const struct block_header *header,
			    const struct block *block)
{
	u32 sum = coder->checksum;

	sum = crc32_z(sum, &header->kind, offsetof(struct block_header, checksum));
	sum = crc32_z(sum, block->payload, block->payload_size);
	if (block->kind != BLOCK_STORED)
		sum = crc32_z(sum, coder->data, block->size);
	coder->checksum = sum;
	return sum;
}

static int peek(FILE *in)
{
	return ungetc(getc(in), in);
}

static int read_error(const struct coder *coder)
{
	return ferror(coder->in) ? fail_errno(errno, "%s: cannot read", coder->name) : 0;
}

/**
 * huf_find_method() - look up a value of --method
 * @name: the value
 *
 * Return: the method, or NULL.
 */
const struct method *huf_find_method(const char *name)
{
	for (size_t kind = 0; kind < NR_BLOCK_KINDS; kind++)
		if (methods[kind] && !strcmp(name, methods[kind]->name))
			return methods[kind];
	return NULL;
}

static void try_kind(struct coder *coder, struct block *block, enum block_kind kind)
{
	size_t size = methods[kind]->encode(coder->spare, coder->data, block->size);

	if (size < block->payload_size) {
		swap(coder->payload, coder->spare);
		block->kind = kind;
		block->payload = coder->payload;
		block->payload_size = size;
	}
}

static void encode_block(struct coder *coder, struct block *block, const struct method *method)
{
	block->kind = BLOCK_STORED;
	block->payload = coder->data;
	block->payload_size = block->size;
	if (block->size < 2)
		return;
	if (!memcmp(coder->data, coder->data + 1, block->size - 1)) {
		block->kind = BLOCK_RUN;
		block->payload_size = 1;
		return;
	}
	/* Where the previous byte tells little, one code is smaller and faster. */
	if (method == &context_method)
		try_kind(coder, block, BLOCK_STATIC);
	for (size_t kind = 0; kind < NR_BLOCK_KINDS; kind++)
		if (methods[kind] == method)
			try_kind(coder, block, kind);
}

static int write_block(struct coder *coder, const struct block *block)
{
	struct block_header header = { .kind = block->kind | (block->last ? LAST_BLOCK : 0) };

	put_le24(block->size, header.size);
	put_le24(block->payload_size, header.payload_size);
	put_unaligned_le32(advance_checksum(coder, &header, block), header.checksum);
	return outfile_write(coder->out, &header, sizeof(header)) ?:
	       outfile_write(coder->out, block->payload, block->payload_size);
}

static int write_signature(struct outfile *out)
{
	return outfile_write(out, magic, sizeof(magic)) ?:
	       outfile_write(out, &(u8){ HUF_VERSION }, 1);
}

/**
 * huf_compress() - write all of a stream as a .huf file
 * @in: the data
 * @name: what to call @in in a message
 * @out: where to; the caller commits it
 * @method: how to code the blocks that it makes smaller
 *
 * Return: 0, or an exit code once the error is reported.
 */
int huf_compress(FILE *in, const char *name, struct outfile *out, const struct method *method)
{
	struct coder coder = writer_new(in, name, out);
	struct block block = {};
	int ret = 0;

	for (bool first = true; !ret && !block.last; first = false) {
		block.size = fread(coder.data, 1, HUF_BLOCK_SIZE, in);
		block.last = block.size < HUF_BLOCK_SIZE || peek(in) == EOF;
		ret = read_error(&coder);
		if (ret)
			break;
		encode_block(&coder, &block, method);
		ret = (first ? write_signature(out) : 0) ?: write_block(&coder, &block);
	}
	coder_free(&coder);
	return ret;
}

static int read_exactly(struct coder *coder, void *buffer, size_t size)
{
	coder->bytes_read += size;
	if (fread(buffer, 1, size, coder->in) == size)
		return 0;
	return read_error(coder) ?: fail(EXIT_INPUT, "%s: truncated", coder->name);
}

static int fail_damaged(const struct coder *coder, u64 number, const char *problem)
{
	return fail(EXIT_INPUT, "%s: damaged: block %llu has %s", coder->name, number, problem);
}

static bool decode_block(struct coder *coder, const struct block *block)
{
	switch (block->kind) {
	case BLOCK_STORED:
		return block->payload_size == block->size;
	case BLOCK_RUN:
		if (block->payload_size != 1)
			return false;
		memset(coder->data, block->payload[0], block->size);
		return true;
	default:
		/* A byte takes a bit at least, so a few bytes cannot cost a block's work. */
		return block->size <= 8 * block->payload_size &&
		       methods[block->kind]->decode(coder->data, block->size, block->payload,
						    block->payload_size);
	}
}

static void reserve(u8 **buffer, size_t *room, size_t size)
{
	if (!*buffer || size > *room) {
		*buffer = xreallocarray(*buffer, size, 1);
		*room = size;
	}
}

/* Leaves the block's data, verified, in @coder. */
static int read_block(struct coder *coder, struct block *block, u64 number)
{
	struct block_header header;
	int ret = read_exactly(coder, &header, sizeof(header));
	u8 *payload;

	if (ret)
		return ret;
	block->kind = header.kind & ~LAST_BLOCK;
	block->last = header.kind & LAST_BLOCK;
	block->size = get_le24(header.size);
	block->payload_size = get_le24(header.payload_size);
	if (block->kind >= NR_BLOCK_KINDS || block->size > HUF_BLOCK_SIZE ||
	    block->payload_size > block->size)
		return fail_damaged(coder, number, "an impossible header");

	reserve(&coder->data, &coder->data_room, block->size);
	reserve(&coder->payload, &coder->payload_room, block->payload_size);
	payload = block->kind == BLOCK_STORED ? coder->data : coder->payload;
	block->payload = payload;
	ret = read_exactly(coder, payload, block->payload_size);
	if (ret)
		return ret;
	if (!decode_block(coder, block))
		return fail_damaged(coder, number, "invalid contents");
	if (advance_checksum(coder, &header, block) != get_unaligned_le32(header.checksum))
		return fail_damaged(coder, number, "a wrong checksum");
	return 0;
}

static int fail_other_data(const struct coder *coder)
{
	return fail(EXIT_INPUT, "%s: damaged: other data follows the last block", coder->name);
}

/* On a tape or a named pipe, tar fills its last record with zeros. */
static int read_padding(struct coder *coder)
{
	int byte;

	while (!(byte = getc(coder->in)))
		coder->bytes_read++;
	if (byte == EOF && !(coder->bytes_read % TAR_BLOCK_SIZE))
		return 0;
	return read_error(coder) ?: fail_other_data(coder);
}

static int read_signature(struct coder *coder, bool first)
{
	u8 found[sizeof(magic)], version;
	size_t size = fread(found, 1, sizeof(found), coder->in);
	int ret = read_error(coder);

	if (ret)
		return ret;
	if (!size)
		return fail(EXIT_INPUT, "%s: empty, so not a .huf file", coder->name);
	if (memcmp(found, magic, size))
		return first ? fail(EXIT_INPUT, "%s: not a .huf file", coder->name) :
			       fail_other_data(coder);

	coder->bytes_read += size;
	ret = read_exactly(coder, &version, 1);
	if (!ret && version != HUF_VERSION)
		return fail(EXIT_INPUT, "%s: has format version %u; this huffctl reads version %u",
			    coder->name, version, HUF_VERSION);
	return ret;
}

static int read_member(struct coder *coder, u64 *blocks)
{
	int ret = read_signature(coder, !*blocks);
	struct block block = {};

	coder->checksum = 0;
	while (!ret && !block.last) {
		ret = read_block(coder, &block, ++*blocks);
		if (!ret && coder->out)
			ret = outfile_write(coder->out, coder->data, block.size);
	}
	return ret;
}

/**
 * huf_decompress() - read a .huf file, or several joined end to end
 * @in: any bytes
 * @name: what to call @in in a message
 * @out: gets each block once its checksum is right; NULL to check only
 *
 * Return: 0, or an exit code once the error is reported.
 */
int huf_decompress(FILE *in, const char *name, struct outfile *out)
{
	struct coder coder = { .in = in, .name = name, .out = out };
	u64 blocks = 0;
	int ret;

	do
		ret = read_member(&coder, &blocks);
	while (!ret && peek(in) > 0);
	if (!ret && !peek(in))
		ret = read_padding(&coder);
	ret = ret ?: read_error(&coder);
	coder_free(&coder);
	return ret;
}
