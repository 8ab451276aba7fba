//===- Primitives.cpp - The table of Scheme's primitives ------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "llvm/ADT/StringMap.h"

using namespace segno;
using namespace segno::scheme;

static constexpr int variadic = Primitive::variadic;

static constexpr Primitive primitives[] = {
#define PRIMITIVE(name, function, arity, effect, flow)                         \
  {name, "segno_" #function, arity, Effect::effect, ValueFlow::flow},
#define INLINE(name, arity, effect, flow)                                      \
  {name, "", arity, Effect::effect, ValueFlow::flow},
#include "Runtime/Primitives.def"
};

llvm::ArrayRef<Primitive> scheme::getPrimitives() { return primitives; }

const Primitive *scheme::lookupPrimitive(llvm::StringRef name) {
  static const auto byName = [] {
    llvm::StringMap<const Primitive *> map;
    for (const Primitive &primitive : primitives)
      map[primitive.name] = &primitive;
    return map;
  }();
  return byName.lookup(name);
}
