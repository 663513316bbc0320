/* Wraps the source of a unit for Windows, and defines what it needs besides ucrtbase.dll. */

#include <math.h>
#undef isfinite
#undef isnan
#define isfinite(x) __builtin_isfinite(x)
#define isnan(x) __builtin_isnan(x)

#include "unit.c"

int vsnprintf(char *text, size_t room, const char *format, va_list arguments) {
    const unsigned long long as_in_c99 = _CRT_INTERNAL_PRINTF_STANDARD_SNPRINTF_BEHAVIOR;
    return __stdio_common_vsprintf(as_in_c99, text, room, format, NULL, arguments);
}

int snprintf(char *text, size_t room, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(text, room, format, arguments);
    va_end(arguments);
    return size;
}

/* Windows grows the stack one page at a time. The compiler calls this before it takes rax bytes,
   to touch each of their pages in turn. It must leave all registers as they were. */
__asm__(".text\n"
        ".globl ___chkstk_ms\n"
        "___chkstk_ms:\n"
        "    push %rcx\n"
        "    xor %ecx, %ecx\n"
        "1:  sub $4096, %rcx\n"
        "    testb $0, 16(%rsp, %rcx)\n"
        "    add %rax, %rcx\n"
        "    jnc 2f\n"
        "    sub %rax, %rcx\n"
        "    jmp 1b\n"
        "2:  pop %rcx\n"
        "    ret\n");
