/* SPDX-License-Identifier: GPL-2.0 */
/* Running other programs. */
#ifndef HUFFCTL_SPAWN_H
#define HUFFCTL_SPAWN_H

#include <sys/types.h>

#include "shim.h"

/* A program's name and arguments, valid until the end of the enclosing block. */
#define ARGV(...)	((const char *const[]){ __VA_ARGS__, NULL })

char *find_program(const char *name);
pid_t spawn(const char *const argv[], int output);
bool await_success(pid_t child);
bool run_program(const char *const argv[]);
char *program_output(const char *const argv[], bool unprivileged);

#endif /* HUFFCTL_SPAWN_H */
