// Preloaded, this makes a process see a kernel without pidfds, where GLib behaves as its older versions always do.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <sys/syscall.h>

long syscall(long number, long a, long b, long c, long d, long e, long f) {
  static long (*real)(long, ...);
  if (number == SYS_pidfd_open) return errno = ENOSYS, -1;
  if (!real) real = dlsym(RTLD_NEXT, "syscall");
  return real(number, a, b, c, d, e, f);
}
