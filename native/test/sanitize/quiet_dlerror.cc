// Preloaded beside AddressSanitizer. That starts at a process's first malloc, which in GTK programs comes from a
// library's constructor while gettext holds its lock. It then calls dlerror(), whose translation spoils that lock,
// and the program hangs later. So the first call, which only wants the error cleared, gets no message.

#include <dlfcn.h>

extern "C" __attribute__((visibility("default"))) char* dlerror() noexcept {
  static char* (*original)() = nullptr;
  if (original) return original();
  original = reinterpret_cast<char* (*)()>(dlsym(RTLD_NEXT, "dlerror"));
  return nullptr;
}
