// Pixmaps by name. Motif reads XBM, XPM and JPEG; PNG is read here, as Motif garbles those with no alpha channel.
#include <X11/IntrinsicP.h>
#include <X11/Xutil.h>
#include <Xm/XmP.h>
#include <png.h>
#include <sys/stat.h>

#include <bit>

#include "../guard.h"
#include "../widgets.h"
#include "../words.h"
#include "resource.h"

namespace motif {
namespace {

constexpr unsigned kLargestSide = 16384;

std::map<Pixmap, std::string> pngNames;

unsigned long channel(png_byte level, unsigned long mask) {
  int shift = std::countr_zero(mask);
  return level * (mask >> shift) / 255 << shift;
}

Pixmap upload(Screen* screen, const png_image& png, const std::vector<png_color>& pixels) {
  Display* server = DisplayOfScreen(screen);
  const Visual& visual = *DefaultVisualOfScreen(screen);
  int depth = DefaultDepthOfScreen(screen);
  XImage* image =
      XCreateImage(server, DefaultVisualOfScreen(screen), depth, ZPixmap, 0, nullptr, png.width, png.height, 32, 0);
  image->data = XtMalloc(image->bytes_per_line * png.height);
  for (size_t at = 0; at < pixels.size(); at++) {
    auto [red, green, blue] = pixels[at];
    XPutPixel(image, at % png.width, at / png.width,
              channel(red, visual.red_mask) | channel(green, visual.green_mask) | channel(blue, visual.blue_mask));
  }
  Pixmap pixmap = XCreatePixmap(server, RootWindowOfScreen(screen), png.width, png.height, depth);
  XPutImage(server, pixmap, DefaultGCOfScreen(screen), image, 0, 0, 0, 0, png.width, png.height);
  XDestroyImage(image);
  return pixmap;
}

/** None if the file is not a PNG image. What is transparent takes on `background`. */
Pixmap loadPng(Screen* screen, const std::string& path, Pixel background) {
  struct stat file;
  if (DefaultVisualOfScreen(screen)->c_class != TrueColor || stat(path.c_str(), &file) || !S_ISREG(file.st_mode))
    return None;
  static std::map<std::tuple<dev_t, ino_t, time_t, long, Pixel>, Pixmap> loaded;
  std::tuple key = {file.st_dev, file.st_ino, file.st_mtim.tv_sec, file.st_mtim.tv_nsec, background};
  if (loaded.contains(key)) return loaded[key];

  png_image png = {};
  png.version = PNG_IMAGE_VERSION;
  if (!png_image_begin_read_from_file(&png, path.c_str())) {
    if (path.ends_with(".png")) fail(path, png.message);
    return None;
  }
  if (png.width > kLargestSide || png.height > kLargestSide) {
    png_image_free(&png);
    fail(path, "the image is too large");
  }
  XColor color = {};
  color.pixel = background;
  XQueryColor(DisplayOfScreen(screen), DefaultColormapOfScreen(screen), &color);
  png_color backdrop = {png_byte(color.red >> 8), png_byte(color.green >> 8), png_byte(color.blue >> 8)};
  png.format = PNG_FORMAT_RGB;
  std::vector<png_color> pixels(png.width * png.height);
  if (!png_image_finish_read(&png, &backdrop, pixels.data(), 0, nullptr)) fail(path, png.message);
  Pixmap pixmap = upload(screen, png, pixels);
  pngNames[pixmap] = path;
  return loaded[key] = pixmap;
}

}  // namespace

Pixmap parseImage(Widget widget, const std::string& name, bool isMask) {
  constexpr Keyword kSpecial[] = {{"", XmUNSPECIFIED_PIXMAP}, XM_KEYWORD(UNSPECIFIED_PIXMAP), {"None", None}};
  if (auto special = findKeyword(kSpecial, name)) return *special;
  Screen* screen = XtScreenOfObject(widget);
  Pixel foreground = 1, background = 0;
  if (!isMask) {
    foreground = BlackPixelOfScreen(screen);
    XtVaGetValues(widget, XmNforeground, &foreground, XmNbackground, &background, nullptr);
    if (Pixmap png = loadPng(screen, name, background)) return png;
  }
  Silence silence;
  int depth = isMask ? 1 : static_cast<int>(windowedWidget(widget)->core.depth);
  Pixmap pixmap = XmGetPixmapByDepth(screen, const_cast<char*>(name.c_str()), foreground, background, depth);
  if (pixmap == XmUNSPECIFIED_PIXMAP) fail(name, "no such image, or not XBM, XPM, PNG or JPEG");
  return pixmap;
}

std::string formatImage(Widget widget, Pixmap pixmap) {
  if (pixmap == None || pixmap == XmUNSPECIFIED_PIXMAP) return "";
  if (pngNames.contains(pixmap)) return pngNames[pixmap];
  char* name = nullptr;
  ErrorTrap trap;
  XmeGetPixmapData(XtScreenOfObject(widget), pixmap, &name, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                   nullptr);
  return name && *name ? name : formatHex(pixmap);
}

}  // namespace motif
