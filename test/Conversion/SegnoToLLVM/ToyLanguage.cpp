//===- ToyLanguage.cpp - A second dynamic language ------------------------===//
//
// usage: segno-test-language INPUT OBJECT
//
// It uses only the public headers. Its runtime is Inputs/toy.c.
//
//===----------------------------------------------------------------------===//

#include "mlir/Parser/Parser.h"
#include "segno/Conversion/Language.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Registration.h"

using namespace mlir;
using namespace segno;

static bool is(Operation *op, StringRef name) {
  return op->getName().stripDialect() == name;
}

namespace {
/// Has `toy.number`, `toy.add`, `toy.wrap`, `toy.unwrap` and `toy.print`.
struct Toy : Language {
  static constexpr uint8_t wrapperKind = 16;
  static constexpr uint64_t emptyList = 7;

  Calls getCalls() const override {
    return {"toy_fail_call", "toy_fail_arity", "toy_spread",
            "toy_gather",    "toy_gather",     emptyList};
  }

  Demand getDemand(Operation *op) const override {
    return is(op, "wrap") ? Demand{Demand::Allocates, 2} : Demand();
  }

  Word emit(WordBuilder &b, Operation *op, ArrayRef<Word> operands) override {
    if (is(op, "number"))
      return {b.word(2 * op->getAttrOfType<IntegerAttr>("value").getInt()),
              /*isFixnum=*/true};
    if (is(op, "wrap"))
      return {b.makeObject(wrapperKind, operands[0].value)};
    if (is(op, "unwrap"))
      return {b.load(b.locatePayload(operands[0].value))};
    auto words = llvm::map_to_vector(operands, [](Word w) { return w.value; });
    return {
        b.callRuntime(is(op, "add") ? "toy_add" : "toy_print", words, b.i64)};
  }

  Guess getGuess(Operation *op) const override {
    return {is(op, "add") ? Guess::Fixnums : Guess::None};
  }

  Value emitGuessed(WordBuilder &b, Operation *, ArrayRef<Value> numbers,
                    Block *) override {
    return LLVM::AddOp::create(b, numbers[0], numbers[1]);
  }
};

struct ToyInterface : LanguageInterface {
  using LanguageInterface::LanguageInterface;

  std::unique_ptr<Language> create(Language::Host &) const override {
    return std::make_unique<Toy>();
  }
};

struct ToyDialect : Dialect {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(ToyDialect)

  static StringRef getDialectNamespace() { return "toy"; }

  explicit ToyDialect(MLIRContext *context)
      : Dialect(getDialectNamespace(), context, TypeID::get<ToyDialect>()) {
    allowUnknownOperations();
    addInterfaces<ToyInterface>();
  }
};
} // namespace

int main(int argc, char **argv) {
  if (argc != 3)
    return 2;
  DialectRegistry registry;
  registerDialects(registry);
  MLIRContext context(registry);
  context.loadDialect<ToyDialect>();
  auto module = parseSourceFile<ModuleOp>(argv[1], &context);
  CompileOptions options;
  options.output = Output::Object;
  return !module || failed(compile(*module, argv[2], options));
}
