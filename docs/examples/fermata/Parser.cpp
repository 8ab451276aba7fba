//===- Parser.cpp - From Fermata's text to MLIR ---------------------------===//
//
// Parses, checks types and emits in one pass. Variables are SSA values, so each
// resumption of a continuation has its own, and backtracking undoes assignment.
//
//===----------------------------------------------------------------------===//

#include "Parser.h"
#include "Handlers.h"
#include "Lexer.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace fermata;

namespace {
class Parser : Lexer {
public:
  Parser(llvm::SourceMgr &sources, MLIRContext *context)
      : Lexer(sources, context), b(here(), context),
        module(ModuleOp::create(here())) {}

  ModuleOp parseProgram() {
    b.setInsertionPointToEnd(module.getBody());
    Type pointer = b.getType<LLVM::LLVMPointerType>();
    printf = LLVM::LLVMFuncOp::create(
        b, "printf",
        LLVM::LLVMFunctionType::get(b.getI32Type(), pointer, true));
    while (!peek().empty())
      parseDefinition();
    return module;
  }

private:
  Type parseType() {
    Location loc = here();
    Type type = llvm::StringSwitch<Type>(take())
                    .Case("int", b.getI64Type())
                    .Case("float", b.getF64Type())
                    .Case("bool", b.getI1Type())
                    .Default(nullptr);
    if (!type)
      fail(loc, "expected 'int', 'float' or 'bool'");
    return type;
  }

  void parseList(function_ref<void()> parseItem) {
    expect("(");
    if (accept(")"))
      return;
    do
      parseItem();
    while (accept(","));
    expect(")");
  }

  /// A generator takes its cell as a last parameter, and returns nothing.
  void parseDefinition() {
    Location loc = here();
    bool isEffect = accept("effect");
    bool isGenerator = !isEffect && accept("gen");
    if (!isEffect && !isGenerator)
      expect("fun");
    StringRef name = takeName();
    if (module.lookupSymbol(name))
      fail(loc, "'" + name + "' is already defined");
    SmallVector<Type> inputs, results;
    names.clear();
    parseList([&] {
      names.push_back(takeName());
      expect(":");
      inputs.push_back(parseType());
    });
    if (isGenerator) {
      expect(":");
      inputs.push_back(getCellType(b, items[name] = parseType()));
    } else if (accept(":")) {
      results.push_back(parseType());
    }

    b.setLoc(loc);
    b.setInsertionPointToEnd(module.getBody());
    FunctionType type = b.getFunctionType(inputs, results);
    if (isEffect) {
      segno::EffectOp::create(b, name, type);
      return expect(";");
    }
    auto function = func::FuncOp::create(b, name, type);
    if (name != "main")
      function.setPrivate();
    b.setInsertionPointToStart(function.addEntryBlock());
    values.assign(function.args_begin(), function.args_end());
    cell = isGenerator ? values.pop_back_val() : nullptr;
    func::ReturnOp::create(b, parseBody(results));
  }

  /// Parses the block of a function or a clause, and gives what it returns.
  Values parseBody(TypeRange results) {
    expect("{");
    while (peek() != "}" && peek() != "return")
      parseStatement();
    Values returned;
    if (!results.empty()) {
      expect("return");
      returned.push_back(parseExpression(results[0]));
      expect(";");
    }
    expect("}");
    return returned;
  }

  void parseBlock() {
    size_t outer = names.size();
    expect("{");
    while (!accept("}"))
      parseStatement();
    names.truncate(outer);
    values.truncate(outer);
  }

  void declare(StringRef name, Value value) {
    names.push_back(name);
    values.push_back(value);
  }

  size_t findVariable(Location loc, StringRef name) {
    auto found = llvm::find(llvm::reverse(names), name);
    if (found == names.rend())
      fail(loc, "there is no variable '" + name + "'");
    return names.rend() - found - 1;
  }

  void parseStatement() {
    Location loc = here();
    b.setLoc(loc);
    StringRef word = takeName();
    if (word == "if")
      return parseIf();
    if (word == "while")
      return emitLoop([&] { return parseExpression(b.getI1Type()); },
                      [&] { parseBlock(); });
    if (word == "for")
      return parseFor();
    if (word == "try" && peek() == "{")
      return parseTry();

    if (word == "var") {
      StringRef name = takeName();
      expect("=");
      declare(name, parseExpression());
    } else if (word == "yield") {
      parseYield(loc);
    } else if (word == "require") {
      emitIf(parseExpression(b.getI1Type()), [] {}, [&] { backtrack(b); });
    } else if (word == "print") {
      parsePrint();
    } else if (accept("=")) {
      size_t index = findVariable(loc, word);
      if (index < readOnly)
        fail(loc, "a clause or a clean-up cannot assign to '" + word + "'");
      Value value = parseExpression(values[index].getType());
      values[index] = value;
    } else {
      parseCall(loc, word);
    }
    expect(";");
  }

  void parseYield(Location loc) {
    if (!cell)
      fail(loc, "only a generator can yield");
    auto function = cast<func::FuncOp>(cell.getParentRegion()->getParentOp());
    Value item = parseExpression(items[function.getSymName()]);
    b.setLoc(loc);
    yield(b, cell, item);
  }

  void parsePrint() {
    Values args(1);
    std::string format;
    do {
      Value value = parseExpression();
      if (value.getType().isInteger(1))
        value = arith::ExtUIOp::create(b, b.getI64Type(), value);
      format += value.getType().isF64() ? "%g " : "%ld ";
      args.push_back(value);
    } while (accept(","));
    format.back() = '\n';
    args[0] = LLVM::createGlobalString(b.getLoc(), b,
                                       "format." + std::to_string(formats++),
                                       format + '\0', LLVM::Linkage::Private);
    LLVM::CallOp::create(b, printf, args);
  }

  /// Every variable goes through the op. Canonicalization drops the idle ones.
  void emitIf(Value condition, function_ref<void()> emitThen,
              function_ref<void()> emitElse) {
    Values before = values;
    auto op = scf::IfOp::create(b, ValueRange(values).getTypes(), condition,
                                /*addThenBlock=*/true, /*addElseBlock=*/true);
    for (auto [block, emit] : {std::pair(op.thenBlock(), emitThen),
                               std::pair(op.elseBlock(), emitElse)}) {
      b.setInsertionPointToStart(block);
      values = before;
      emit();
      scf::YieldOp::create(b, values);
    }
    b.setInsertionPointAfter(op);
    values = op.getResults();
  }

  void emitLoop(function_ref<Value()> emitTest, function_ref<void()> emitBody) {
    auto op = scf::WhileOp::create(b, ValueRange(values).getTypes(), values);
    auto enter = [&](Region &region) {
      Block *block =
          b.createBlock(&region, {}, op.getResultTypes(),
                        SmallVector<Location>(values.size(), op.getLoc()));
      values.assign(block->args_begin(), block->args_end());
    };
    enter(op.getBefore());
    Value condition = emitTest();
    scf::ConditionOp::create(b, condition, values);
    enter(op.getAfter());
    emitBody();
    scf::YieldOp::create(b, values);
    b.setInsertionPointAfter(op);
    values = op.getResults();
  }

  void parseIf() {
    emitIf(
        parseExpression(b.getI1Type()), [&] { parseBlock(); },
        [&] {
          if (accept("else"))
            peek() == "if" ? parseStatement() : parseBlock();
        });
  }

  /// The loop carries the generator's last answer as two variables.
  void parseFor() {
    StringRef variable = takeName();
    expect("in");
    Location loc = here();
    StringRef name = takeName();
    if (!items.contains(name))
      fail(loc, "'" + name + "' is not a generator");
    Value own = segno::RefOp::create(b, getCellType(b, items[name]), Value());
    Values args = parseArguments(loc, name, own);

    size_t outer = names.size();
    auto receive = [&](ValueRange answer) {
      values.truncate(outer);
      llvm::append_range(values, answer);
    };
    receive(start(b, items[name], [&] { emitCall(name, args); }));
    names.append({"", variable});
    emitLoop([&] { return values[outer]; },
             [&] {
               Value rest = segno::GetOp::create(b, own);
               parseBlock();
               b.setLoc(loc);
               receive(
                   segno::ApplyOp::create(b, rest, ValueRange()).getResults());
             });
    names.truncate(outer);
    values.truncate(outer);
  }

  /// Parses code that runs at a time of its own, so that no variable from
  /// outside it could carry an assignment on.
  void parseApart(function_ref<void()> parse) {
    llvm::SaveAndRestore keepNames(names);
    llvm::SaveAndRestore keepValues(values);
    llvm::SaveAndRestore protect(readOnly, values.size());
    parse();
  }

  void parseTry() {
    Values before = values;
    values = tryFinally(
        b, ValueRange(before).getTypes(),
        [&] {
          parseBlock();
          return std::exchange(values, before);
        },
        [&] {
          expect("finally");
          parseApart([&] { parseBlock(); });
        });
  }

  ValueRange parseHandle(Location loc) {
    Handler handler(b, [&]() -> Values {
      Location start = here();
      return parseCall(start, takeName());
    });
    expect("with");
    do
      parseApart([&] { parseClause(handler); });
    while (accept("with"));
    b.setLoc(loc);
    return handler.finish();
  }

  void parseClause(Handler &handler) {
    Location loc = here();
    StringRef name = takeName();
    auto effect = module.lookupSymbol<segno::EffectOp>(name);
    if (!effect)
      fail(loc, "there is no effect '" + name + "'");
    parseList([&] { names.push_back(takeName()); });
    b.setLoc(loc);
    handler.addClause(effect, [&](ValueRange args, Value k) {
      llvm::append_range(values, args);
      if (names.size() != values.size())
        fail(loc, "this clause does not fit the definition of '" + name + "'");
      llvm::SaveAndRestore bind(resumption, k);
      return parseBody(handler.getAnswer());
    });
  }

  FunctionType getSignature(Location loc, StringRef name) {
    if (resumption && name == "resume")
      return cast<segno::FnType>(resumption.getType()).getSignature();
    if (auto effect = module.lookupSymbol<segno::EffectOp>(name))
      return effect.getFunctionType();
    if (auto function = module.lookupSymbol<func::FuncOp>(name))
      return function.getFunctionType();
    fail(loc, "there is no function '" + name + "'");
  }

  Values parseArguments(Location loc, StringRef name, Value generatorCell) {
    FunctionType type = getSignature(loc, name);
    Values args;
    parseList([&] { args.push_back(parseExpression()); });
    if (generatorCell)
      args.push_back(generatorCell);
    if (!llvm::equal(ValueRange(args).getTypes(), type.getInputs()))
      fail(loc, "this call does not fit the definition of '" + name + "'");
    b.setLoc(loc);
    return args;
  }

  ValueRange emitCall(StringRef name, ValueRange args) {
    if (resumption && name == "resume")
      return segno::ApplyOp::create(b, resumption, args).getResults();
    if (auto effect = module.lookupSymbol<segno::EffectOp>(name))
      return perform(b, effect, args);
    return func::CallOp::create(b, module.lookupSymbol<func::FuncOp>(name),
                                args)
        .getResults();
  }

  bool startsHandle(StringRef name) const {
    return name == "handle" && !peek().empty() && llvm::isAlpha(peek().front());
  }

  ValueRange parseCall(Location loc, StringRef name) {
    if (startsHandle(name))
      return parseHandle(loc);
    // A generator that calls another yields all its items.
    Value generatorCell = items.contains(name) ? cell : nullptr;
    return emitCall(name, parseArguments(loc, name, generatorCell));
  }

  static int getPrecedence(StringRef op) {
    return llvm::StringSwitch<int>(op)
        .Cases({"&", "|"}, 1)
        .Cases({"==", "!=", "<", "<=", ">", ">="}, 2)
        .Cases({"+", "-"}, 3)
        .Cases({"*", "/", "%"}, 4)
        .Default(0);
  }

  /// Parses the operators that bind more tightly than `precedence`.
  Value parseExpression(Type expected = nullptr, int precedence = 0) {
    Location start = here();
    Value left = parsePrimary();
    while (getPrecedence(peek()) > precedence) {
      Location loc = here();
      StringRef op = take();
      Value right = parseExpression(left.getType(), getPrecedence(op));
      b.setLoc(loc);
      left = emitBinary(op, left, right);
    }
    if (expected && left.getType() != expected)
      fail(start, "this expression has the wrong type");
    return left;
  }

  template <typename IntegerOp, typename FloatOp>
  Value emitArithmetic(Value left, Value right) {
    if (left.getType().isF64())
      return FloatOp::create(b, left, right);
    return IntegerOp::create(b, left, right);
  }

  Value emitBinary(StringRef op, Value left, Value right) {
    using namespace arith;
    bool isFloat = left.getType().isF64();
    if (left.getType().isInteger(1) != (getPrecedence(op) == 1))
      fail(b.getLoc(), "'" + op + "' does not take this type");
    if ((op == "/" || op == "%") && !isFloat)
      cf::AssertOp::create(
          b, CmpIOp::create(b, CmpIPredicate::ne, right, integer(b, 0)),
          "division by zero");
    switch (op[0]) {
    case '&':
      return AndIOp::create(b, left, right);
    case '|':
      return OrIOp::create(b, left, right);
    case '+':
      return emitArithmetic<AddIOp, AddFOp>(left, right);
    case '-':
      return emitArithmetic<SubIOp, SubFOp>(left, right);
    case '*':
      return emitArithmetic<MulIOp, MulFOp>(left, right);
    case '/':
      return emitArithmetic<DivSIOp, DivFOp>(left, right);
    case '%':
      return emitArithmetic<RemSIOp, RemFOp>(left, right);
    }
    using I = CmpIPredicate;
    using F = CmpFPredicate;
    auto [onIntegers, onFloats] = llvm::StringSwitch<std::pair<I, F>>(op)
                                      .Case("==", {I::eq, F::OEQ})
                                      .Case("!=", {I::ne, F::UNE})
                                      .Case("<", {I::slt, F::OLT})
                                      .Case("<=", {I::sle, F::OLE})
                                      .Case(">", {I::sgt, F::OGT})
                                      .Default({I::sge, F::OGE});
    if (isFloat)
      return CmpFOp::create(b, onFloats, left, right);
    return CmpIOp::create(b, onIntegers, left, right);
  }

  Value parsePrimary() {
    Location loc = here();
    b.setLoc(loc);
    if (accept("(")) {
      Value value = parseExpression();
      expect(")");
      return value;
    }
    if (!peek().empty() && llvm::isDigit(peek().front()))
      return parseNumber();
    StringRef name = takeName();
    if (name == "true" || name == "false")
      return integer(b, name == "true", 1);
    if (name == "search") {
      Values before = values;
      Value count = search(b, [&] { parseBlock(); });
      values = before;
      return count;
    }
    if (name == "choose") {
      Values bounds;
      parseList([&] { bounds.push_back(parseExpression(b.getI64Type())); });
      if (bounds.size() != 2)
        fail(loc, "'choose' takes two bounds");
      b.setLoc(loc);
      return choose(b, bounds[0], bounds[1]);
    }
    if (peek() != "(" && !startsHandle(name))
      return values[findVariable(loc, name)];
    ValueRange results = parseCall(loc, name);
    if (results.empty())
      fail(loc, "'" + name + "' returns nothing");
    return results[0];
  }

  Value parseNumber() {
    StringRef text = take();
    if (int64_t whole = 0; !text.getAsInteger(10, whole))
      return integer(b, whole);
    double real = 0;
    if (!text.contains('.') || text.getAsDouble(real))
      fail(b.getLoc(), "this is not a number that fits");
    return arith::ConstantOp::create(b, b.getF64FloatAttr(real));
  }

  Emitter b;
  ModuleOp module;
  LLVM::LLVMFuncOp printf;
  unsigned formats = 0;
  /// The type that each generator yields.
  llvm::StringMap<Type> items;
  /// The variables in scope, and their present values.
  SmallVector<StringRef> names;
  Values values;
  /// The cell of the generator being parsed, or null.
  Value cell;
  /// What `resume` applies in the clause being parsed, or null.
  Value resumption;
  /// The number of variables, from the first, that cannot be assigned to.
  size_t readOnly = 0;
};
} // namespace

OwningOpRef<ModuleOp> fermata::parse(llvm::SourceMgr &sources,
                                     MLIRContext *context) {
  context->loadDialect<segno::SegnoDialect, arith::ArithDialect,
                       cf::ControlFlowDialect, func::FuncDialect,
                       LLVM::LLVMDialect, scf::SCFDialect>();
  return Parser(sources, context).parseProgram();
}
