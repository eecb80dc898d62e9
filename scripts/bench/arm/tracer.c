// SPDX-License-Identifier: GPL-2.0
/*
 * A plugin for qemu-aarch64 that records which instructions run. Its argument is
 * out=FILE. The program's calls of getppid() switch recording on and off in turn.
 *
 * The file is a series of 64-bit words, one for each block that ran: its address
 * in the low half and its number of instructions in the high half. A zero ends
 * each recording.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "plugin.h"

#define ARM64_NR_GETPPID	173

const int qemu_plugin_version = 1;

static FILE *trace;
static bool recording;

static void record(uint64_t word)
{
	fwrite_unlocked(&word, sizeof(word), 1, trace);
}

static void executed(unsigned int cpu, void *data)
{
	if (recording)
		record((uintptr_t)data);
}

static void translated(uint64_t id, struct qemu_plugin_tb *block)
{
	uint64_t word = qemu_plugin_tb_vaddr(block) | qemu_plugin_tb_n_insns(block) << 32;

	qemu_plugin_register_vcpu_tb_exec_cb(block, executed, 0, (void *)word);
}

static void returned(uint64_t id, unsigned int cpu, int64_t number, int64_t result)
{
	if (number != ARM64_NR_GETPPID)
		return;
	recording = !recording;
	if (recording)
		return;
	record(0);
	if (fflush(trace) || ferror(trace)) {
		perror("tracer: cannot write the trace");
		exit(EXIT_FAILURE);
	}
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv)
{
	if (argc != 1 || strncmp(argv[0], "out=", 4)) {
		fputs("tracer: the one argument is out=FILE\n", stderr);
		return -1;
	}
	trace = fopen(argv[0] + 4, "w");
	if (!trace) {
		perror(argv[0] + 4);
		return -1;
	}
	qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
	qemu_plugin_register_vcpu_syscall_ret_cb(id, returned);
	return 0;
}
