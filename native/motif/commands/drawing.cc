// Xlib's drawing commands, and the options that stand for a graphics context.
#include <map>

#include "../guard.h"
#include "../host.h"
#include "../resources/resource.h"
#include "drawables.h"
#include "kinds.h"

namespace motif {
namespace {

constexpr Keyword kModes[] = {{"-CoordModeOrigin", CoordModeOrigin}, {"-CoordModePrevious", CoordModePrevious}};
constexpr Keyword kShapes[] = {{"-Complex", Complex}, {"-Convex", Convex}, {"-Nonconvex", Nonconvex}};
constexpr Keyword kLineStyles[] = {KEYWORD(LineSolid), KEYWORD(LineOnOffDash), KEYWORD(LineDoubleDash)};
#define FUNCTION(name) {#name, GX##name}
constexpr Keyword kFunctions[] = {
    {"and", GXand},      {"or", GXor},           {"xor", GXxor},        FUNCTION(copy),
    FUNCTION(clear),     FUNCTION(set),          FUNCTION(invert),      FUNCTION(noop),
    FUNCTION(nor),       FUNCTION(nand),         FUNCTION(equiv),       FUNCTION(andReverse),
    FUNCTION(orReverse), FUNCTION(copyInverted), FUNCTION(andInverted), FUNCTION(orInverted),
};

Pixel parseColor(const std::string& word) { return parsePixel(XmGetXmDisplay(display()), word); }

constexpr struct {
  std::string_view name;
  void (*apply)(XGCValues& values, const std::string& word);
} kOptions[] = {
    {"-foreground", [](XGCValues& values, const std::string& word) { values.foreground = parseColor(word); }},
    {"-background", [](XGCValues& values, const std::string& word) { values.background = parseColor(word); }},
    {"-font", [](XGCValues& values, const std::string& word) { values.font = parseCoreFont(word)->fid; }},
    {"-line_width",
     [](XGCValues& values, const std::string& word) { values.line_width = parseNonNegative<parseInteger>(word); }},
    {"-line_style",
     [](XGCValues& values, const std::string& word) { values.line_style = parseKeyword(kLineStyles, word); }},
    {"-function", [](XGCValues& values, const std::string& word) { values.function = parseKeyword(kFunctions, word); }},
};
constexpr unsigned long kOptionMask = GCForeground | GCBackground | GCFont | GCLineWidth | GCLineStyle | GCFunction;

/** A script's GC is a set of values, so it suits any drawable and costs the server nothing. */
std::vector<XGCValues> savedContexts;
constexpr long kFirstContextToken = 0x6c0000;

XGCValues defaultValues() {
  XGCValues values = {};
  values.function = GXcopy;
  values.background = 1;
  values.font = parseCoreFont("fixed")->fid;
  return values;
}

/** The place of the GC that `variable` holds; an empty variable is given a new one. */
size_t savedContext(Call& call, const std::string& variable) {
  std::string token = host::variable(variable);
  if (token.empty()) {
    call.assign(variable, formatHex(kFirstContextToken + savedContexts.size()));
    savedContexts.push_back(defaultValues());
    return savedContexts.size() - 1;
  }
  size_t place = wholeNumber(token).value_or(0) - static_cast<size_t>(kFirstContextToken);
  if (place >= savedContexts.size()) fail(token, "not a graphics context");
  return place;
}

bool isOption(const std::string& word) { return word.size() > 1 && word[0] == '-' && !isdigit(static_cast<unsigned char>(word[1])); }

/** The destination and options of one drawing command. A bad option is reported, and the rest is still drawn. */
struct Pen {
  Display* server;
  Drawable drawable;
  GC gc = nullptr;
  int mode = CoordModeOrigin;
  int shape = Complex;
  int status = 0;

  Pen(Call& call, const Surface& surface) : server(display()), drawable(surface.id) {
    XGCValues values = defaultValues();
    std::optional<size_t> saved;
    while (!call.atEnd() && isOption(call.peek())) {
      const std::string& option = call.take();
      if (auto found = findKeyword(kModes, option)) {
        mode = *found;
      } else if ((found = findKeyword(kShapes, option))) {
        shape = *found;
      } else if (option == "-gc") {
        saved = savedContext(call, call.take());
        values = savedContexts[*saved];
      } else {
        applyOption(values, option, call.take());
      }
    }
    if (saved) savedContexts[*saved] = values;
    static std::map<std::pair<Window, unsigned>, GC> byRootAndDepth;
    GC& shared = byRootAndDepth[{surface.root, surface.depth}];
    if (!shared) shared = XCreateGC(server, drawable, 0, nullptr);
    XChangeGC(server, gc = shared, kOptionMask, &values);
  }

  static Pen take(Call& call) {
    DisplayToken::take(call);
    return Pen(call, parseDrawable(call.take()));
  }

  void complain(const std::string& message) {
    host::report(message);
    status = 1;
  }

  void applyOption(XGCValues& values, const std::string& option, const std::string& word) {
    try {
      for (const auto& known : kOptions) {
        if (known.name == option) return known.apply(values, word);
      }
      fail(option, "not a drawing option");
    } catch (const Failure& failure) {
      complain(failure.message);
    }
  }

  /** The remaining words as whole groups of `size` numbers. */
  std::vector<int> takeGroups(Call& call, size_t size) {
    std::vector<int> numbers = Each<Decimal>::take(call);
    if (numbers.empty() || numbers.size() % size) complain("coordinates come in groups of " + std::to_string(size));
    numbers.resize(numbers.size() / size * size);
    return numbers;
  }
};

/** Calls `draw` once for each group of as many numbers as it takes. */
template <auto draw, size_t size>
int drawEach(Call& call) {
  Pen pen = Pen::take(call);
  std::vector<int> numbers = pen.takeGroups(call, size);
  for (size_t at = 0; at < numbers.size(); at += size) {
    [&]<size_t... i>(std::index_sequence<i...>) {
      draw(pen.server, pen.drawable, pen.gc, numbers[at + i]...);
    }(std::make_index_sequence<size>());
  }
  return pen.status;
}

template <auto draw>
int drawPath(Call& call) {
  Pen pen = Pen::take(call);
  std::vector<int> numbers = pen.takeGroups(call, 2);
  std::vector<XPoint> points;
  for (size_t at = 0; at < numbers.size(); at += 2) {
    points.push_back({static_cast<short>(numbers[at]), static_cast<short>(numbers[at + 1])});
  }
  int count = static_cast<int>(points.size());
  if constexpr (requires { draw(pen.server, pen.drawable, pen.gc, points.data(), count, pen.mode); }) {
    draw(pen.server, pen.drawable, pen.gc, points.data(), count, pen.mode);
  } else {
    draw(pen.server, pen.drawable, pen.gc, points.data(), count, pen.shape, pen.mode);
  }
  return pen.status;
}

template <auto draw>
int drawText(Call& call) {
  Pen pen = Pen::take(call);
  do {
    int x = Decimal::take(call), y = Decimal::take(call);
    std::u16string indexes = toFontIndexes(call.take());
    draw(pen.server, pen.drawable, pen.gc, x, y, asChar2b(indexes), static_cast<int>(indexes.size()));
  } while (!call.atEnd());
  return pen.status;
}

int clearArea(Call& call) {
  DisplayToken::take(call);
  Window window = parseWindow(call.peek());
  Pen pen(call, parseDrawable(call.take()));
  do {
    int x = Decimal::take(call), y = Decimal::take(call), width = Decimal::take(call), height = Decimal::take(call);
    XClearArea(pen.server, window, x, y, width, height, !call.atEnd() && Flag::take(call));
  } while (!call.atEnd());
  return pen.status;
}

int copyArea(Call& call) {
  DisplayToken::take(call);
  Surface source = parseDrawable(call.take()), destination = parseDrawable(call.take());
  if (source.depth != destination.depth || source.root != destination.root)
    fail("the drawables differ in depth or screen");
  int x = Decimal::take(call), y = Decimal::take(call), width = Decimal::take(call), height = Decimal::take(call);
  int toX = Decimal::take(call), toY = Decimal::take(call);
  Pen pen(call, destination);
  if (!call.atEnd()) pen.complain(call.peek() + ": not a drawing option");
  XCopyArea(pen.server, source.id, destination.id, pen.gc, x, y, width, height, toX, toY);
  return pen.status;
}

#define DRAWING(operands) "display drawable [option ...] " operands

constexpr Command kCommands[] = {
    {"XDrawPoint", DRAWING("x y ..."), "draw points", drawEach<XDrawPoint, 2>},
    {"XDrawPoints", DRAWING("x y ..."), "draw points, each from the last with -CoordModePrevious",
     drawPath<XDrawPoints>},
    {"XDrawLine", DRAWING("x1 y1 x2 y2 ..."), "draw separate lines", drawEach<XDrawLine, 4>, "XDrawSegments"},
    {"XDrawLines", DRAWING("x y ..."), "draw a line through points", drawPath<XDrawLines>},
    {"XDrawRectangle", DRAWING("x y width height ..."), "outline rectangles", drawEach<XDrawRectangle, 4>},
    {"XFillRectangle", DRAWING("x y width height ..."), "fill rectangles", drawEach<XFillRectangle, 4>},
    {"XDrawArc", DRAWING("x y width height start extent ..."), "draw arcs, in 64ths of a degree",
     drawEach<XDrawArc, 6>},
    {"XFillArc", DRAWING("x y width height start extent ..."), "fill pie slices", drawEach<XFillArc, 6>},
    {"XFillPolygon", DRAWING("x y ..."), "fill a polygon", drawPath<XFillPolygon>},
    {"XDrawString", DRAWING("x y string"), "draw text", drawText<XDrawString16>},
    {"XDrawImageString", DRAWING("x y string"), "draw text on a box of the background", drawText<XDrawImageString16>},
    {"XClearArea", "display window [option ...] x y width height [exposures]", "fill an area with the background",
     clearArea},
    {"XCopyArea", "display source destination x y width height toX toY [option ...]", "copy an area", copyArea},
};

}  // namespace

extern const CommandGroup kDrawingCommands = {"Drawing", kCommands};

}  // namespace motif
