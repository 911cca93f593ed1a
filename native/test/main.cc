// Exports `run(...args)`, which runs doctest with these command-line arguments and returns its exit code.

#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>
#include <glib.h>
#include <node_api.h>

#include <string>
#include <vector>

namespace {

std::string textOf(napi_env env, napi_value value) {
  size_t size = 0;
  napi_get_value_string_utf8(env, value, nullptr, 0, &size);
  std::string text(size, '\0');
  napi_get_value_string_utf8(env, value, text.data(), size + 1, nullptr);
  return text;
}

napi_value run(napi_env env, napi_callback_info info) {
  size_t count = 0;
  napi_get_cb_info(env, info, &count, nullptr, nullptr, nullptr);
  std::vector<napi_value> values(count);
  napi_get_cb_info(env, info, &count, values.data(), nullptr, nullptr);
  std::vector<std::string> texts;
  for (napi_value value : values) texts.push_back(textOf(env, value));
  std::vector<const char*> args{"mullion_tests"};
  for (const std::string& text : texts) args.push_back(text.c_str());

  // GLib reports misuse and carries on, which must not pass for success.
  g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
  napi_value code = nullptr;
  napi_create_int32(env, doctest::Context(static_cast<int>(args.size()), args.data()).run(), &code);
  return code;
}

}  // namespace

NAPI_MODULE_INIT() {
  napi_value function = nullptr;
  napi_create_function(env, "run", NAPI_AUTO_LENGTH, run, nullptr, &function);
  napi_set_named_property(env, exports, "run", function);
  return exports;
}
