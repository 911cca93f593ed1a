#include "extension/quiet_exit.h"

#include <webkit2/webkit-web-extension.h>

#include <atomic>
#include <cstring>

#include "common/handles.h"

namespace mullion {
namespace {

std::atomic<bool> hasDocument = false;

bool isAboutClosedBus(const char* message) {
  if (std::strstr(message, g_dgettext("glib20", "The connection is closed"))) return true;
  // GDBus, when the bus is gone before it has connected. Later, the same words would mean another fault.
  return !hasDocument && g_str_has_prefix(message, "g_object_ref: assertion");
}

GLogWriterOutput filter(GLogLevelFlags level, const GLogField* fields, gsize count, void*) {
  for (const GLogField* field = fields; field < fields + count; field++) {
    bool isMessage = g_str_equal(field->key, "MESSAGE") && field->length < 0 && field->value;
    if (isMessage && isAboutClosedBus(static_cast<const char*>(field->value))) return G_LOG_WRITER_HANDLED;
  }
  return g_log_writer_default(level, fields, count, nullptr);
}

}  // namespace

void quietClosedBusWarnings() {
  connectSignal(webkit_script_world_get_default(), "window-object-cleared", nullptr,
                [](WebKitScriptWorld*, WebKitWebPage*, WebKitFrame*, void*) { hasDocument = true; });
  // For a program to call, once, and never a library. The web process does not.
  g_log_set_writer_func(filter, nullptr, nullptr);
}

}  // namespace mullion
