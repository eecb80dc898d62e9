// SPDX-License-Identifier: GPL-2.0
/*
 * The little of the kernel that compressors call, so that they can run in a
 * process. The vector sections are those of huffctl's shim.
 */
#define __NO_FORTIFY
#include <linux/string.h>
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

#include "runtime.h"

/* The first four letters of "GenuineIntel" and "AuthenticAMD". */
#define SIGNATURE_INTEL	0x756e6547
#define SIGNATURE_AMD	0x68747541

struct cpuinfo_x86 boot_cpu_data;

struct cpuid_result {
	u32 eax, ebx, ecx, edx;
};

static struct cpuid_result read_cpuid(u32 leaf, u32 subleaf)
{
	struct cpuid_result result = { .eax = leaf, .ecx = subleaf };

	native_cpuid(&result.eax, &result.ebx, &result.ecx, &result.edx);
	return result;
}

/**
 * kernel_identify_cpu() - fill in what hc_best_variant() reads
 */
void kernel_identify_cpu(void)
{
	struct cpuid_result vendor = read_cpuid(0, 0), basic = read_cpuid(1, 0);
	u32 *capability = boot_cpu_data.x86_capability;

	boot_cpu_data.x86_vendor = vendor.ebx == SIGNATURE_INTEL ? X86_VENDOR_INTEL :
				   vendor.ebx == SIGNATURE_AMD ? X86_VENDOR_AMD :
								 X86_VENDOR_UNKNOWN;
	boot_cpu_data.x86 = (basic.eax >> 8 & 0xf) + (basic.eax >> 20 & 0xff);
	capability[CPUID_1_ECX] = basic.ecx;
	capability[CPUID_1_EDX] = basic.edx;
	capability[CPUID_8000_0001_ECX] = read_cpuid(0x80000001, 0).ecx;
	if (vendor.eax >= 7) {
		capability[CPUID_7_0_EBX] = read_cpuid(7, 0).ebx;
		capability[CPUID_7_ECX] = read_cpuid(7, 0).ecx;
		capability[CPUID_7_1_EAX] = read_cpuid(7, 1).eax;
	}
}

/* The soak has its own. */
__weak bool irq_fpu_usable(void)
{
	return true;
}

/* These three are the string instructions, as on a processor that has fast ones. */
void *memcpy(void *to, const void *from, size_t size)
{
	void *next = to;

	asm volatile("rep movsb" : "+D" (next), "+S" (from), "+c" (size) : : "memory");
	return to;
}

void *memset(void *to, int byte, size_t size)
{
	void *next = to;

	asm volatile("rep stosb" : "+D" (next), "+c" (size) : "a" (byte) : "memory");
	return to;
}

void *memmove(void *to, const void *from, size_t size)
{
	if ((unsigned long)to - (unsigned long)from >= size)
		return memcpy(to, from, size);
	while (size--)
		((volatile u8 *)to)[size] = ((const u8 *)from)[size];
	return to;
}

/*
 * The kernel patches calls to the first two into POPCNT, so their callers save no
 * registers. The others are called when a check has failed.
 */
#define FUNCTION(name, code) \
	asm(".pushsection .text; .globl " #name "; " #name ": " code "; .popsection")

FUNCTION(__sw_hweight32, "popcnt %edi, %eax; ret");
FUNCTION(__sw_hweight64, "popcnt %rdi, %rax; ret");
FUNCTION(__fortify_panic, "int3");
FUNCTION(__warn_printk, "int3");
FUNCTION(__ubsan_handle_out_of_bounds, "int3");
FUNCTION(__ubsan_handle_shift_out_of_bounds, "int3");
