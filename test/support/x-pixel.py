# Prints the red, green, blue and alpha of one pixel of an X window. Arguments: the window's id, x and y.
import ctypes
import sys

x11 = ctypes.CDLL("libX11.so.6")
x11.XOpenDisplay.restype = x11.XGetImage.restype = ctypes.c_void_p
x11.XGetPixel.restype = ctypes.c_ulong
window, x, y = (int(argument, 0) for argument in sys.argv[1:])
ALL_PLANES, Z_PIXMAP = ctypes.c_ulong(0xFFFFFFFF), 2
image = x11.XGetImage(ctypes.c_void_p(x11.XOpenDisplay(None)), ctypes.c_ulong(window), x, y, 1, 1, ALL_PLANES, Z_PIXMAP)
pixel = x11.XGetPixel(ctypes.c_void_p(image), 0, 0)
print([pixel >> shift & 255 for shift in (16, 8, 0, 24)])
