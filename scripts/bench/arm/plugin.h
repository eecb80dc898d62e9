/* SPDX-License-Identifier: GPL-2.0 */
/* What tracer.c uses of QEMU's interface for plugins. Debian 12 does not package its header. */
#ifndef BENCH_PLUGIN_H
#define BENCH_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

struct qemu_plugin_tb;
typedef void translated_fn(uint64_t id, struct qemu_plugin_tb *block);
typedef void executed_fn(unsigned int cpu, void *data);
typedef void returned_fn(uint64_t id, unsigned int cpu, int64_t number, int64_t result);

uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *block);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *block);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, translated_fn *callback);
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *block, executed_fn *callback,
					  int flags, void *data);
void qemu_plugin_register_vcpu_syscall_ret_cb(uint64_t id, returned_fn *callback);
int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv);

#endif /* BENCH_PLUGIN_H */
