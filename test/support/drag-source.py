# A window from which the URIs given as arguments can be dragged, as from a file manager.
import ctypes
import sys

gtk = ctypes.CDLL("libgtk-3.so.0")
pointer = ctypes.c_void_p
gtk.gtk_window_new.restype = gtk.gtk_button_new.restype = pointer
uris = (ctypes.c_char_p * len(sys.argv))(*[uri.encode() for uri in sys.argv[1:]], None)


@ctypes.CFUNCTYPE(None, pointer, pointer, pointer)
def give_uris(_widget, _drag, data):
    gtk.gtk_selection_data_set_uris(pointer(data), uris)


gtk.gtk_init(None, None)
window, button = pointer(gtk.gtk_window_new(0)), pointer(gtk.gtk_button_new())
FIRST_BUTTON, COPY = 1 << 8, 1 << 1
gtk.gtk_drag_source_set(button, FIRST_BUTTON, None, 0, COPY)
gtk.gtk_drag_source_add_uri_targets(button)
gtk.g_signal_connect_data(button, b"drag-data-get", give_uris, None, None, 0)
gtk.gtk_container_add(window, button)
gtk.gtk_window_set_title(window, b"Drag source")
gtk.gtk_window_set_default_size(window, 100, 100)
gtk.gtk_window_move(window, 1000, 700)
gtk.gtk_widget_show_all(window)
gtk.gtk_main()
