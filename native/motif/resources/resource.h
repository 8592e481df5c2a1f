// The resources of a class, and how each type of value is written and read as text.
#pragma once
#include <Xm/Xm.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "../compound_string.h"

namespace motif {

struct Resource;

/** One `resource:value` word on its way into the toolkit. */
struct Setting {
  const Resource* resource;
  std::string text;
  XtArgVal value = 0;
  /** What `value` points to, for as long as the command lasts. */
  std::vector<StringTable> strings = {};
  std::vector<int> numbers = {};
  std::vector<Widget> widgets = {};
  /** A string that the widget will go on pointing to. */
  std::unique_ptr<std::string> kept = {};
  /** The number of items, where the value is a list. */
  long count = 0;
};

/** When a value can be converted and applied. */
enum class Timing {
  AtOnce,
  /** In the widget's own units, which it has only once it exists. */
  OnceCreated,
  /** After the colours of the same command, which it takes on. */
  Last,
};

struct ResourceType {
  const char* name;
  /** Fills in the setting's value, or fails. `context` is the widget, or before it exists its parent. */
  void (*parse)(Widget context, Setting& setting);
  /** Null where values have no text form. */
  std::string (*format)(Widget widget, const Resource& resource, XtArgVal value);
  Timing timing = Timing::AtOnce;
};

struct Resource {
  /** These strings are Xt's quarks: they last, and equal names have equal addresses. */
  const char* name;
  const char* className;
  const char* typeName;
  unsigned size;
  const ResourceType* type;
  bool isConstraint;
  /** The resource that counts this one's items, and the other way round. */
  const char* countedBy = nullptr;
  const char* counts = nullptr;
  bool isReadOnly = false;
  bool isCallbackList = false;
  bool isWidget = false;
  bool isLimited = false;
};

using ResourceTable = std::map<std::string_view, Resource>;

/** Includes the secondary resources, such as those of a vendor shell. */
const ResourceTable& resourcesOf(WidgetClass widgetClass);
const ResourceTable& constraintsOf(WidgetClass widgetClass);
/** Looks in the class, then among the constraints of `parent`, which may be null. */
const Resource* findResource(WidgetClass widgetClass, Widget parent, std::string_view name);
const Resource& parseResource(WidgetClass widgetClass, Widget parent, std::string_view name);
/** The parent whose constraints apply: none for a shell. */
Widget constrainingParent(Widget widget);

/** The lasting name of one of the widget's callback lists, or null. */
const char* findCallbackList(Widget widget, std::string_view name);
std::string unknownCallbackMessage(Widget widget, std::string_view name);

/** Room for the toolkit to store a value of any size. Some widgets store more bytes than they admit to. */
union RawValue {
  uint8_t byte;
  uint16_t half;
  uint32_t word;
  XtArgVal whole[2] = {};
  XtArgVal ofSize(unsigned size) const { return size == 1 ? byte : size == 2 ? half : size == 4 ? word : whole[0]; }
};

/** The bits of a value, zero-extended. */
XtArgVal rawValue(Widget widget, const Resource& resource);
std::string readResource(Widget widget, std::string_view name);

// types.cc
const ResourceType& typeOf(std::string_view resourceName, const char* typeName);
/** Runs Xt's or Motif's own converter from String. */
void convertWithToolkit(Widget context, Setting& setting);
Pixel parsePixel(Widget context, const std::string& word);
/** Reports bad lines, and keeps the good ones. */
XtTranslations parseTranslations(const std::string& text, bool* wellFormed = nullptr);

// enumerations.cc
const ResourceType* enumerationType(std::string_view resourceName, const char* typeName);

// limits.cc
bool hasLimits(const Resource& resource);

// images.cc
/** A mask is one bit deep; any other image takes the widget's colours and depth. */
Pixmap parseImage(Widget widget, const std::string& name, bool isMask);
std::string formatImage(Widget widget, Pixmap pixmap);

// fonts.cc
XmRenderTable parseFont(const std::string& text);
std::string formatFont(XmRenderTable table);
/** Adds anti-aliased defaults for a new root shell, unless `args` or the user's resources choose fonts. */
void addDefaultFonts(const char* shellName, std::vector<Arg>& args);

}  // namespace motif
