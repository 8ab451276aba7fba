//===- Syntax.cpp - Custom syntax that the ops share ----------------------===//

#include "Dialect/Segno/IR/Syntax.h"

using namespace mlir;
using namespace segno;

static ParseResult
parseArguments(OpAsmParser &parser,
               SmallVectorImpl<OpAsmParser::Argument> &args) {
  return parser.parseArgumentList(args, OpAsmParser::Delimiter::Paren,
                                  /*allowType=*/true);
}

static void printArguments(OpAsmPrinter &printer, ArrayRef<BlockArgument> args,
                           StringRef brackets = "()") {
  printer << brackets.front();
  llvm::interleaveComma(args, printer, [&](BlockArgument arg) {
    printer.printRegionArgument(arg);
  });
  printer << brackets.back();
}

static void printBody(OpAsmPrinter &printer, Region &body) {
  printer << ' ';
  printer.printRegion(body, /*printEntryBlockArgs=*/false);
}

static void printOptionalTypes(OpAsmPrinter &printer, TypeRange types) {
  if (!types.empty())
    printer << " : " << types;
}

ParseResult segno::parseTypedBody(OpAsmParser &parser, Region &body,
                                  SmallVectorImpl<Type> &types) {
  SmallVector<OpAsmParser::Argument> args;
  return failure(parseArguments(parser, args) ||
                 parser.parseOptionalColonTypeList(types) ||
                 parser.parseRegion(body, args));
}

ParseResult segno::parseTypedBody(OpAsmParser &parser, Region &body,
                                  Type &type) {
  SmallVector<OpAsmParser::Argument> args;
  return failure(parseArguments(parser, args) || parser.parseColonType(type) ||
                 parser.parseRegion(body, args));
}

void segno::printTypedBody(OpAsmPrinter &printer, Operation *, Region &body,
                           TypeRange types) {
  printArguments(printer, body.getArguments());
  printOptionalTypes(printer, types);
  printBody(printer, body);
}

ParseResult segno::parseContBody(OpAsmParser &parser, Region &body,
                                 Type &type) {
  SmallVector<OpAsmParser::Argument> args;
  if (parseArguments(parser, args) || parser.parseRegion(body, args))
    return failure();
  type = ContType::get(
      parser.getContext(),
      llvm::map_to_vector(args, [](auto &arg) -> Type { return arg.type; }));
  return success();
}

void segno::printContBody(OpAsmPrinter &printer, Operation *, Region &body,
                          Type) {
  printArguments(printer, body.getArguments());
  printBody(printer, body);
}

ParseResult segno::parseClause(OpAsmParser &parser, Region &body) {
  SmallVector<OpAsmParser::Argument> args;
  return failure(parseArguments(parser, args) ||
                 parser.parseRegion(body, args));
}

void segno::printClause(OpAsmPrinter &printer, Region &body) {
  printArguments(printer, body.getArguments());
  printBody(printer, body);
}

ParseResult segno::parseFromType(OpAsmParser &parser, Type &type) {
  type = parser.getBuilder().getType<AnyType>();
  if (failed(parser.parseOptionalKeyword("from")))
    return success();
  return failure(parser.parseType(type) || parser.parseKeyword("to"));
}

void segno::printFromType(OpAsmPrinter &printer, Operation *, Type type) {
  if (!isa<AnyType>(type))
    printer << "from " << type << " to ";
}

ParseResult segno::parseCodeBody(OpAsmParser &parser, Region &body,
                                 IntegerAttr &captureCount, UnitAttr &boxed,
                                 TypeAttr &type) {
  SmallVector<OpAsmParser::Argument> args;
  if (parser.parseArgumentList(args, OpAsmParser::Delimiter::OptionalSquare,
                               /*allowType=*/true))
    return failure();
  Builder &builder = parser.getBuilder();
  size_t selfIndex = args.size();
  captureCount = builder.getI32IntegerAttr(static_cast<int32_t>(args.size()));
  if (succeeded(parser.parseOptionalKeyword("in"))) {
    boxed = builder.getUnitAttr();
    if (parser.parseArgument(args.emplace_back()))
      return failure();
  }
  Type closure;
  if (parseArguments(parser, args) || parser.parseColonType(closure))
    return failure();
  type = TypeAttr::get(closure);
  if (boxed)
    args[selfIndex].type = closure;
  return parser.parseRegion(body, args);
}

void segno::printCodeBody(OpAsmPrinter &printer, CodeOp code, Region &body,
                          IntegerAttr, UnitAttr, TypeAttr) {
  if (!code.getCaptures().empty()) {
    printArguments(printer, code.getCaptures(), "[]");
    printer << ' ';
  }
  if (Value self = code.getSelf())
    printer << "in " << self << ' ';
  printArguments(printer, body.getArguments().drop_front(
                              code.getCaptureCount() + code.getBoxed()));
  printer << " : " << code.getClosureType();
  printBody(printer, body);
}

ParseResult segno::parseCallee(OpAsmParser &parser, Type &callee,
                               ArrayRef<OpAsmParser::UnresolvedOperand> args,
                               SmallVectorImpl<Type> &argTypes,
                               SmallVectorImpl<Type> &resultTypes) {
  SMLoc loc = parser.getCurrentLocation();
  if (parser.parseType(callee))
    return failure();
  if (!isa<FnType, AnyType>(callee))
    return parser.emitError(loc, "expected !segno.fn or !segno.any");
  FunctionType signature = getSignature(callee, args.size());
  llvm::append_range(argTypes, signature.getInputs());
  llvm::append_range(resultTypes, signature.getResults());
  return success();
}

ParseResult segno::parseCallee(OpAsmParser &parser, Type &callee,
                               ArrayRef<OpAsmParser::UnresolvedOperand> args,
                               SmallVectorImpl<Type> &argTypes,
                               Type &continuation) {
  SmallVector<Type> results;
  if (parseCallee(parser, callee, args, argTypes, results))
    return failure();
  continuation = ContType::get(parser.getContext(), results);
  return success();
}

void segno::printCallee(OpAsmPrinter &printer, Operation *, Type callee,
                        ValueRange, TypeRange, TypeRange) {
  printer << callee;
}

ParseResult segno::parseThrownTypes(OpAsmParser &parser, Type &continuation,
                                    SmallVectorImpl<Type> &types) {
  if (parser.parseOptionalColonTypeList(types))
    return failure();
  continuation = ContType::get(parser.getContext(), types);
  return success();
}

void segno::printThrownTypes(OpAsmPrinter &printer, Operation *, Type,
                             TypeRange types) {
  printOptionalTypes(printer, types);
}

void segno::suggestName(Value value, OpAsmSetValueNameFn setName,
                        StringRef fallback) {
  auto named = dyn_cast<NameLoc>(value.getLoc());
  StringRef name = named ? named.getName().getValue() : fallback;
  if (!name.empty())
    setName(value, name);
}

void segno::suggestNames(ValueRange values, OpAsmSetValueNameFn setName,
                         StringRef fallback) {
  for (Value value : values)
    suggestName(value, setName, fallback);
}
