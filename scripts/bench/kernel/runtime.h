/* SPDX-License-Identifier: GPL-2.0 */
/* What the program must do for kernel code before calling any. */
#ifndef BENCH_RUNTIME_H
#define BENCH_RUNTIME_H

void kernel_identify_cpu(void);

#endif /* BENCH_RUNTIME_H */
