//===- HandlerOps.cpp - Effects, handlers and clean-ups -------------------===//

#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/Verifiers.h"

using namespace mlir;
using namespace segno;

LogicalResult EffectOp::verify() {
  FunctionType type = getFunctionType();
  if (llvm::any_of(
          llvm::concat<const Type>(type.getInputs(), type.getResults()),
          llvm::IsaPred<ContType>))
    return emitOpError("cannot take or give a continuation of CCS");
  return success();
}

static EffectOp findEffect(Operation *user, FlatSymbolRefAttr name,
                           SymbolTableCollection &symbols) {
  auto effect = symbols.lookupNearestSymbolFrom<EffectOp>(user, name);
  if (!effect)
    user->emitOpError() << "names no 'segno.effect': " << name;
  return effect;
}

/// `at %tag`, or nothing.
static ParseResult parseTag(OpAsmParser &parser, OperationState &state) {
  if (failed(parser.parseOptionalKeyword("at")))
    return success();
  OpAsmParser::UnresolvedOperand tag;
  return failure(parser.parseOperand(tag) ||
                 parser.resolveOperand(tag,
                                       parser.getBuilder().getType<AnyType>(),
                                       state.operands));
}

void TagOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestName(getResult(), setName, "tag");
}

//===----------------------------------------------------------------------===//
// PerformOp
//===----------------------------------------------------------------------===//

void PerformOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

ParseResult PerformOp::parse(OpAsmParser &parser, OperationState &state) {
  Properties &properties = state.getOrAddProperties<Properties>();
  SmallVector<OpAsmParser::UnresolvedOperand> args;
  FunctionType type;
  if (parser.parseAttribute(properties.effect))
    return failure();
  SMLoc place = parser.getCurrentLocation();
  if (parser.parseOperandList(args, OpAsmParser::Delimiter::Paren) ||
      parseTag(parser, state) ||
      parser.parseOptionalAttrDict(state.attributes) ||
      parser.parseColonType(type))
    return failure();
  if (!state.operands.empty())
    properties.instance = parser.getBuilder().getUnitAttr();
  state.addTypes(type.getResults());
  return parser.resolveOperands(args, type.getInputs(), place, state.operands);
}

void PerformOp::print(OpAsmPrinter &printer) {
  printer << ' ' << getEffectAttr() << '(' << getArgs() << ')';
  if (getTag())
    printer << " at " << getTag();
  printer.printOptionalAttrDict((*this)->getAttrs(),
                                {getEffectAttrName(), getInstanceAttrName()});
  printer << " : ";
  printer.printFunctionalType(getArgs().getTypes(), getResultTypes());
}

LogicalResult PerformOp::verify() {
  if (getInstance() &&
      (getInputs().empty() || !isa<AnyType>(getInputs()[0].getType())))
    return emitOpError("of an instance needs a tag as its first operand");
  return success();
}

LogicalResult PerformOp::verifySymbolUses(SymbolTableCollection &symbols) {
  // A symbol table checks its users before they have been verified.
  if (failed(verifyInvariantsImpl()) || failed(verify()))
    return failure();
  EffectOp effect = findEffect(*this, getEffectAttr(), symbols);
  return failure(!effect ||
                 failed(verifyTypes(*this, "arguments", getArgs().getTypes(),
                                    effect.getFunctionType().getInputs())) ||
                 failed(verifyTypes(*this, "results", getResultTypes(),
                                    effect.getFunctionType().getResults())));
}

//===----------------------------------------------------------------------===//
// HandleOp
//===----------------------------------------------------------------------===//

void HandleOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

TypeRange HandleOp::getBodyTypes() {
  Region *clause = getReturnClause();
  return clause ? TypeRange(clause->getArguments()) : TypeRange(getResults());
}

BlockArgument HandleOp::getResumption(Region &clause, EffectOp effect) {
  return clause.getNumArguments() > effect.getFunctionType().getNumInputs()
             ? clause.getArguments().back()
             : nullptr;
}

ParseResult HandleOp::parse(OpAsmParser &parser, OperationState &state) {
  Properties &properties = state.getOrAddProperties<Properties>();
  Builder &builder = parser.getBuilder();
  if (succeeded(parser.parseOptionalKeyword("shallow")))
    properties.shallow = builder.getUnitAttr();
  if (parseTag(parser, state) ||
      (succeeded(parser.parseOptionalArrow()) &&
       parser.parseTypeList(state.types)) ||
      parser.parseOptionalAttrDictWithKeyword(state.attributes) ||
      parser.parseRegion(*state.addRegion()))
    return failure();

  SmallVector<Attribute> effects;
  while (succeeded(parser.parseOptionalKeyword("with"))) {
    FlatSymbolRefAttr effect;
    if (parser.parseAttribute(effect) ||
        parseClause(parser, *state.addRegion()))
      return failure();
    effects.push_back(effect);
  }
  properties.effects = builder.getArrayAttr(effects);
  // Not `return`, which may be the op after this one.
  if (succeeded(parser.parseOptionalKeyword("on_return")))
    return parseClause(parser, *state.addRegion());
  return success();
}

void HandleOp::print(OpAsmPrinter &printer) {
  if (getShallow())
    printer << " shallow";
  if (getTag())
    printer << " at " << getTag();
  if (getNumResults() != 0)
    printer << " -> " << getResultTypes();
  printer.printOptionalAttrDictWithKeyword(
      (*this)->getAttrs(), {getEffectsAttrName(), getShallowAttrName()});
  printer << ' ';
  printer.printRegion(getBody());
  for (auto [effect, clause] : llvm::zip(getEffects(), getClauses())) {
    printer << " with " << effect;
    printClause(printer, clause);
  }
  if (Region *clause = getReturnClause()) {
    printer << " on_return";
    printClause(printer, *clause);
  }
}

LogicalResult HandleOp::verify() {
  size_t count = getEffects().size();
  if (getClauses().size() != count && getClauses().size() != count + 1)
    return emitOpError() << "needs a clause for each of its " << count
                         << " effects, and at most a return clause more";
  llvm::SmallDenseSet<Attribute> seen;
  for (Attribute effect : getEffects())
    if (!seen.insert(effect).second)
      return emitOpError() << "has two clauses for " << effect;
  if (getOwners() && getOwners()->size() != count)
    return emitOpError("needs one of 'owners' for each effect");
  if (getBody().getNumArguments() != 0)
    return emitOpError("cannot have arguments in its body");
  return success();
}

LogicalResult HandleOp::verifyRegions() {
  for (Region &clause : getClauses())
    if (failed(verifyDirectBody(clause, getResultTypes())))
      return failure();
  return verifyDirectBody(getBody(), getBodyTypes());
}

LogicalResult HandleOp::verifySymbolUses(SymbolTableCollection &symbols) {
  if (failed(verifyInvariantsImpl()) || failed(verify()))
    return failure();
  for (unsigned index : llvm::seq(getEffects().size())) {
    EffectOp effect = findEffect(*this, getEffect(index), symbols);
    if (!effect)
      return failure();
    Region &clause = getClauses()[index];
    SmallVector<Type> expected(effect.getFunctionType().getInputs());
    if (getResumption(clause, effect))
      expected.push_back(FnType::get(FunctionType::get(
          getContext(), effect.getFunctionType().getResults(),
          getShallow() ? getBodyTypes() : TypeRange(getResults()))));
    if (failed(verifyTypes(
            *this,
            ("a clause for @" + effect.getSymName() + " with arguments").str(),
            clause.getArgumentTypes(), expected)))
      return failure();
  }
  return success();
}

//===----------------------------------------------------------------------===//
// FinallyOp, WindOp and MarkOp
//===----------------------------------------------------------------------===//

/// The first region gives the results, and the others nothing.
static LogicalResult verifyExtent(Operation *op) {
  for (Region &region : op->getRegions().drop_front())
    if (failed(verifyDirectBody(region, {})))
      return failure();
  return verifyDirectBody(op->getRegion(0), op->getResultTypes());
}

void FinallyOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

LogicalResult FinallyOp::verifyRegions() { return verifyExtent(*this); }

void WindOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

LogicalResult WindOp::verifyRegions() { return verifyExtent(*this); }

void MarkOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

LogicalResult MarkOp::verifyRegions() { return verifyExtent(*this); }

//===----------------------------------------------------------------------===//
// FramesOp
//===----------------------------------------------------------------------===//

LogicalResult FramesOp::verify() {
  auto isWord = [](Type type) { return isManaged(type) || type.isInteger(64); };
  if (!llvm::all_of(getOperandTypes(), isWord))
    return emitOpError("takes only collected values and i64s");
  if (runsThunk())
    return verifyTypes(
        *this, "operands", getOperandTypes(),
        FnType::get(FunctionType::get(getContext(), {}, getResultTypes())));
  if (neverReturns())
    return success();
  TypeRange word = getResultTypes();
  if (!word.empty() && word.front().isInteger(1))
    word = word.drop_front();
  if (word.size() > 1 || !llvm::all_of(word, isWord))
    return emitOpError("gives at most an i1 and then one word");
  if (givesSegment() &&
      (getNumResults() != 1 || !isa<FnType, AnyType>(getType(0))))
    return emitOpError("must give one function");
  return success();
}

ValueFlow FramesOp::getValueFlow() { return ValueFlow::Escapes; }

bool FramesOp::neverReturns() { return getStep() == FrameStep::Unwind; }
