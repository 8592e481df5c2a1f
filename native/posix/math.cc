// The C library's math functions, which JavaScript has only some of.
#include <math.h>

#include <string_view>

#include "posix/addon.h"

namespace kornvm {
namespace {

struct MathFunction {
  std::string_view name;
  int arity;
  double (*call)(const double*);
};

#define UNARY(name) {#name, 1, [](const double* x) { return name(x[0]); }}
#define BINARY(name) {#name, 2, [](const double* x) { return name(x[0], x[1]); }}

constexpr MathFunction kFunctions[] = {
    UNARY(acos),       UNARY(acosh),     UNARY(asin),     UNARY(asinh),     UNARY(atan),
    UNARY(atanh),      UNARY(cbrt),      UNARY(ceil),     UNARY(cos),       UNARY(cosh),
    UNARY(erf),        UNARY(erfc),      UNARY(exp),      UNARY(exp10),     UNARY(exp2),
    UNARY(expm1),      UNARY(fabs),      UNARY(floor),    UNARY(j0),        UNARY(j1),
    UNARY(lgamma),     UNARY(log),       UNARY(log10),    UNARY(log1p),     UNARY(log2),
    UNARY(logb),       UNARY(nearbyint), UNARY(rint),     UNARY(round),     UNARY(sin),
    UNARY(sinh),       UNARY(sqrt),      UNARY(tan),      UNARY(tanh),      UNARY(tgamma),
    UNARY(trunc),      UNARY(y0),        UNARY(y1),       BINARY(atan2),    BINARY(copysign),
    BINARY(fdim),      BINARY(fmax),     BINARY(fmin),    BINARY(fmod),     BINARY(hypot),
    BINARY(jn),        BINARY(ldexp),    BINARY(pow),     BINARY(yn),       BINARY(nextafter),
    BINARY(nexttoward), BINARY(remainder), BINARY(scalb), BINARY(scalbn),
    {"fma", 3, [](const double* x) { return fma(x[0], x[1], x[2]); }},
};

const MathFunction* find(const std::string& name) {
  for (const auto& function : kFunctions) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

int mathArity(const std::string& name) {
  const auto* function = find(name);
  return function ? function->arity : 0;
}

double math(const std::string& name, double first, double second, double third) {
  const double args[] = {first, second, third};
  const auto* function = find(name);
  return function ? function->call(args) : NAN;
}

}  // namespace

void defineMath(Napi::Object exports) {
  define<mathArity>(exports, "mathArity");
  define<math>(exports, "math");
}

}  // namespace kornvm
