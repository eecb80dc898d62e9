/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the test programs share. A helper that cannot do its job fails the test
 * there and then, after undoing whatever the test has set up.
 */
#ifndef HUFFCOMP_SELFTEST_LIB_H
#define HUFFCOMP_SELFTEST_LIB_H

#include <linux/netlink.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "../../../uapi/huffcomp.h"
#include "module/huffcomp_test.h"

#define NR_LEVELS	5
#define NR_LAYOUTS	2
#define DEFAULT_LEVEL	2
#define LONGEST		(128 * 1024)
#define PARAMETERS	"/sys/module/huffcomp/parameters/"

/* system.c: a test's life, files and modules */
#define MUST(condition)	((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))

_Noreturn void fail(const char *file, int line, const char *condition);
void begin_test(char *skip_reason);
void end_test(void);
void defer(void (*undo)(void));
void require(bool condition, const char *reason);
bool wait_for(bool (*condition)(void));
int exit_status(pid_t child);

char *read_text(const char *path);
unsigned long long read_number(const char *path);
int write_text(const char *path, const char *text);
bool file_has(const char *path, const char *text);
unsigned long long vmstat(const char *name);

bool huffcomp_is_loaded(void);
void *map_module(const char *name, size_t *size);
int insert_module(const char *name, const char *options);
int remove_module(const char *name);
void require_unloaded(void);
void load_huffcomp(const char *options);
void reload_huffcomp(const char *options);
bool use_any_huffcomp(void);

/* client.c: netlink, written from the uapi header alone */
struct histogram {
	uint64_t sum;
	uint64_t total;
	unsigned int buckets;
	uint64_t limit[HUFFCOMP_MAX_BUCKETS];
	uint64_t samples[HUFFCOMP_MAX_BUCKETS];
};

struct code {
	char name[HUFFCOMP_CODE_NAME_SIZE];
	uint8_t lengths[HUFFCOMP_CODE_SYMBOLS];
};

struct tables {
	unsigned int count;
	struct code code[256];
};

/* The kernel's explanation of the last request's failure, or "". */
extern const char *refusal;

void start_request(unsigned int command);
void put_attr(unsigned int type, const void *data, size_t length);
void put_u32(unsigned int type, uint32_t value);
struct nlattr *start_nest(unsigned int type);
void end_nest(struct nlattr *nest);
void put_code(const struct code *code);
int send_request(void);
uint64_t reply_counter(unsigned int direction, unsigned int type);

int request(unsigned int command);
int set_u32(unsigned int type, uint32_t value);
uint32_t info_u32(unsigned int type);
const char *info_string(unsigned int type);
uint64_t counter(unsigned int direction, unsigned int type);
uint64_t named_counter(unsigned int direction, unsigned int type, const char *name);
void get_histogram(unsigned int direction, unsigned int type, struct histogram *histogram);
void get_tables(struct tables *tables);
int load_tables(const struct tables *tables);
void reverse_code(struct code *code);
int load_reversed_tables(void);

/* consumer.c: calls from inside the kernel, through the test module */
int open_test_device(void);
int take(enum hct_api api);
int take_max(enum hct_api api);
unsigned int nr_apis(void);
bool is_acomp(void);
void call_from(enum hct_context context);
int compress(int consumer, const void *src, size_t slen, void *dst, size_t room);
int decompress(int consumer, const void *src, size_t slen, void *dst, size_t room);

/* samples.c: repeatable input. The kind is the seed modulo NR_SAMPLE_KINDS. */
enum sample_kind {
	SAMPLE_TEXT,
	SAMPLE_RECORDS,
	SAMPLE_SKEWED,
	SAMPLE_SPARSE,
	SAMPLE_TEXT_AND_RECORDS,
	SAMPLE_REPEAT,
	SAMPLE_RANDOM,
	NR_SAMPLE_KINDS
};

void fill_sample(uint8_t *buffer, size_t length, unsigned int seed);
void make_originals(void);
void fill_pages(uint8_t *pages, size_t count);
bool pages_are_intact(const uint8_t *pages, size_t count);

/* swap.c: a zram device of the test's own, and memory pressure */
struct zram_usage {
	unsigned long long data;
	unsigned long long compressed;
	unsigned long long same_pages;
	unsigned long long huge_pages;
};

void add_zram(void);
const char *zram_node(void);
const char *zram_file(const char *name);
void start_zram(const char *algorithm);
void get_zram_usage(struct zram_usage *usage);
void require_no_swap(void);
void start_swap(void);
void stop_swap(void);
size_t survive_pressure(void);
uint8_t *swapped_out_pages(size_t count);

#endif /* HUFFCOMP_SELFTEST_LIB_H */
