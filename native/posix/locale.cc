// Locales by name. The process's own locale is never set, as every shell in it has its own.
#include <langinfo.h>
#include <locale.h>
#include <wchar.h>

#include <cstring>
#include <map>

#include "posix/addon.h"

namespace kornvm {
namespace {

class LocaleCache {
 public:
  /** Null if the locale is not installed. */
  locale_t find(const std::string& name) {
    if (const auto known = locales_.find(name); known != locales_.end()) return known->second;
    // To newlocale, the empty name means whatever the process's environment says.
    const locale_t locale = newlocale(LC_ALL_MASK, name.empty() ? "C" : name.c_str(), nullptr);
    if (locale) locales_.emplace(name, locale);
    return locale;
  }
  ~LocaleCache() {
    for (const auto& [name, locale] : locales_) freelocale(locale);
  }

 private:
  std::map<std::string, locale_t> locales_;
};

thread_local LocaleCache locales;

int collate(const std::string& left, const std::string& right, const std::string& name) {
  const locale_t locale = locales.find(name);
  const int order = locale ? strcoll_l(left.c_str(), right.c_str(), locale) : left.compare(right);
  return (order > 0) - (order < 0);
}

Napi::Value localeInfo(Napi::Env env, const std::string& name) {
  const locale_t locale = locales.find(name);
  if (!locale) return env.Undefined();
  const auto item = [&](nl_item which) { return std::string(nl_langinfo_l(which, locale)); };
  return Record(env).with("utf8", item(CODESET) == "UTF-8").with("thousandsSeparator", item(THOUSEP));
}

int characterWidth(int codePoint) {
  const locale_t previous = uselocale(locales.find("C.UTF-8"));
  const int width = wcwidth(codePoint);
  uselocale(previous);
  return width;
}

}  // namespace

void defineLocale(Napi::Object exports) {
  define<collate>(exports, "collate");
  define<localeInfo>(exports, "localeInfo");
  define<characterWidth>(exports, "characterWidth");
}

}  // namespace kornvm
