// What the window manager shows of a window: title, icon, size, visibility and focus.

#include "gtk/window_frame.h"

#include <algorithm>

#include "gtk/commands.h"
#include "gtk/image.h"
#include "gtk/window.h"

namespace mullion {
namespace {

// GDK silently leaves out an icon that does not fit into one X request.
constexpr int kLargestIcon = 256;

void applyIcon(Window& window, std::string_view file) {
  Ref<GdkPixbuf> icon = decodeImage(file);
  int width = gdk_pixbuf_get_width(icon.get());
  int height = gdk_pixbuf_get_height(icon.get());
  int longest = std::max(width, height);
  if (longest > kLargestIcon) {
    icon.reset(gdk_pixbuf_scale_simple(icon.get(), std::max(1, width * kLargestIcon / longest),
                                       std::max(1, height * kLargestIcon / longest), GDK_INTERP_BILINEAR));
  }
  gtk_window_set_icon(window.frame, icon.get());
}

const WindowSetup setup([](Window& window, const Value& options) {
  gtk_window_set_title(window.frame, options["title"].cString());
  gtk_window_set_default_size(window.frame, options["width"].integer(), options["height"].integer());
  if (!options["icon"].isNull()) applyIcon(window, options["icon"].bytes());
});

void setTitle(const Value& args) { gtk_window_set_title(windowOf(args[0]).frame, args[1].cString()); }

void setIcon(const Value& args) { applyIcon(windowOf(args[0]), args[1].bytes()); }

// The height of what shares the window with the view.
int barsHeight(Window& window) {
  int total = 0;
  Owned<GList, g_list_free> children(gtk_container_get_children(GTK_CONTAINER(window.layout)));
  for (GList* child = children.get(); child; child = child->next) {
    int height = 0;
    if (child->data != window.view) gtk_widget_get_preferred_height(GTK_WIDGET(child->data), &height, nullptr);
    total += height;
  }
  return total;
}

void setSize(const Value& args) {
  Window& window = windowOf(args[0]);
  gtk_window_resize(window.frame, args[1].integer(), args[2].integer() + barsHeight(window));
}

Value size(const Value& args) {
  int width = 0;
  int height = 0;
  Window& window = windowOf(args[0]);
  gtk_window_get_size(window.frame, &width, &height);
  return Record{{"width", width}, {"height", height - barsHeight(window)}};
}

void setVisible(const Value& args) { gtk_widget_set_visible(GTK_WIDGET(windowOf(args[0]).frame), args[1].flag()); }

Value isFocused(const Value& args) { return gtk_window_is_active(windowOf(args[0]).frame) != FALSE; }

const Commands commands{
    {"windowSetTitle", setTitle}, {"windowSetIcon", setIcon},       {"windowSetSize", setSize},
    {"windowSize", size},         {"windowSetVisible", setVisible}, {"windowIsFocused", isFocused},
};

}  // namespace

void changeBars(Window& window, const std::function<void()>& change) {
  int width = 0;
  int height = 0;
  gtk_window_get_size(window.frame, &width, &height);
  int before = barsHeight(window);
  change();
  int growth = barsHeight(window) - before;
  if (growth != 0) gtk_window_resize(window.frame, width, std::max(1, height + growth));
}

}  // namespace mullion
