// Preloaded, this gives each window the engine's mock camera and microphone. Without a device, no permission is asked.
#define _GNU_SOURCE
#include <dlfcn.h>

void* webkit_settings_new(void) {
  // The engine is loaded for the addon alone, so it is found through the caller.
  Dl_info caller;
  dladdr(__builtin_return_address(0), &caller);
  void* addon = dlopen(caller.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  void* (*create)(void) = dlsym(addon, "webkit_settings_new");
  void (*setMocks)(void*, int) = dlsym(addon, "webkit_settings_set_enable_mock_capture_devices");
  void* settings = create();
  setMocks(settings, 1);
  return settings;
}
