//===- CodeGen.cpp - From the LLVM dialect to machine code ----------------===//

#include "Conversion/Linkage.h"
#include "Pipeline/BackEndErrors.h"
#include "Pipeline/Native.h"
#include "Pipeline/Partition.h"
#include "Pipeline/Translation.h"
#include "Pipeline/WebAssembly.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

#include <mutex>

using namespace llvm;
using namespace segno;

static void initializeBackEnd(Destination destination) {
  static std::once_flag native, all;
  std::call_once(native, [] {
    InitializeNativeTarget();
    InitializeNativeTargetAsmPrinter();
    InitializeNativeTargetAsmParser();
  });
  if (destination.target)
    std::call_once(all, [] {
      InitializeAllTargetInfos();
      InitializeAllTargets();
      InitializeAllTargetMCs();
      InitializeAllAsmPrinters();
      InitializeAllAsmParsers();
    });
}

static Expected<std::unique_ptr<TargetMachine>>
createTargetMachine(const CompileOptions &options, Destination destination) {
  initializeBackEnd(destination);
  Triple triple(destination.target
                    ? Triple::normalize(destination.target->triple)
                    : sys::getProcessTriple());
  std::string error;
  const Target *target = TargetRegistry::lookupTarget(triple, error);
  if (!target)
    return createStringError("LLVM has no back end for this machine: " + error);
  // At a fixed address, a closure's header is an immediate operand.
  bool isMovable = destination.isInMemory ||
                   (options.output == Output::Object && !triple.isWasm());
  TargetOptions targetOptions;
  targetOptions.UseInitArray = true;
  // The loader has no other kind. But a program may yet go to a linker for the
  // sake of its objects, which would not understand this one.
  bool mayBeLinked =
      options.output == Output::Executable && !options.objects.empty();
  targetOptions.EmulatedTLS = destination.isInMemory && !mayBeLinked;
  // Reaching a thread's heap then spills no register.
  targetOptions.EnableTLSDESC = options.threadHeap;
  // A short loop runs at half speed if it straddles a cache line.
  targetOptions.LoopAlignment = 64;
  return std::unique_ptr<TargetMachine>(target->createTargetMachine(
      triple, triple.isX86() ? "x86-64" : "generic",
      triple.isWasm() ? "+tail-call" : "", targetOptions,
      isMovable ? Reloc::PIC_ : Reloc::Static, std::nullopt,
      options.optimize ? CodeGenOptLevel::Default : CodeGenOptLevel::None));
}

/// Returns true if the module may compute on floats or arrays, as typed front
/// ends do. Only then do LLVM's loop and vector passes repay their time.
static bool hasTypedCode(mlir::ModuleOp module) {
  mlir::BoolAttr isProgram =
      SegnoDialect::ProgramAttrHelper(module.getContext()).getAttr(module);
  return !isProgram || !isProgram.getValue();
}

static Error optimize(Module &module, TargetMachine &machine, bool isTyped) {
  LoopAnalysisManager loops;
  FunctionAnalysisManager functions;
  CGSCCAnalysisManager components;
  ModuleAnalysisManager modules;
  PipelineTuningOptions tuning;
  tuning.SLPVectorization = true;
  PassBuilder builder(&machine, tuning);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);

  // A program comes inlined and specialised, and needs only tidying.
  constexpr StringRef tidy =
      "function(simplifycfg,early-cse<memssa>,instcombine<no-verify-fixpoint>,"
      "jump-threading,correlated-propagation,loop(loop-rotate),simplifycfg),"
      "globaldce";
  ModulePassManager passes;
  if (Error error = builder.parsePassPipeline(
          passes, isTyped ? StringRef("default<O2>") : tidy))
    return error;
  passes.run(module, modules);
  return Error::success();
}

/// LLVM's schedulers take time quadratic in the length of a block.
static void splitLongBlocks(Module &module) {
  constexpr unsigned longest = 200;
  for (Function &function : module) {
    SmallVector<Instruction *> starts;
    for (BasicBlock &block : function)
      for (auto [index, instruction] : enumerate(block))
        if (index % longest == longest - 1 && !instruction.isTerminator() &&
            !isa<PHINode, AllocaInst>(instruction))
          starts.push_back(&instruction);
    // A block whose address is taken is not merged again.
    for (Instruction *start : reverse(starts))
      BlockAddress::get(start->getParent()->splitBasicBlock(start));
  }
}

/// Nothing outside a whole program calls its functions by name, and they must
/// not replace those of the C library that the runtime calls.
static void hideFromLinker(Module &module) {
  SmallVector<GlobalValue *> hidden;
  for (GlobalObject &global : module.global_objects())
    if ((global.hasExternalLinkage() ||
         (global.hasWeakAnyLinkage() && global.hasHiddenVisibility())) &&
        !global.isDeclaration() && !global.hasComdat() &&
        global.getName() != "main" && global.getName() != runtimeEntrySymbol) {
      global.setLinkage(GlobalValue::InternalLinkage);
      hidden.push_back(&global);
    }
  // Inline assembly still may.
  appendToCompilerUsed(module, hidden);
}

/// Of all that is in this process, only the runtime is near the loaded code.
/// The records that stand for its thread-local variables are not.
static void assumeFar(Module &module) {
  for (GlobalObject &global : module.global_objects())
    if ((global.isDeclaration() || global.hasWeakAnyLinkage()) &&
        (global.isThreadLocal() || !global.getName().starts_with("segno_"))) {
      global.setVisibility(GlobalValue::DefaultVisibility);
      global.setDSOLocal(false);
    }
}

static Error emit(Module &module, const CompileOptions &options,
                  Destination destination, bool isTyped, Bytes &file) {
  auto machine = createTargetMachine(options, destination);
  if (!machine)
    return machine.takeError();
  if (options.optimize)
    if (Error error = optimize(module, **machine, isTyped))
      return error;
  bool isWasm = module.getTargetTriple().isWasm();
  if (isWasm)
    fitCodeToWebAssembly(module);

  raw_svector_ostream out(file);
  if (options.output == Output::LLVM) {
    module.print(out, nullptr);
    return Error::success();
  }
  if (!isWasm)
    splitLongBlocks(module);
  legacy::PassManager passes;
  if ((*machine)->addPassesToEmitFile(passes, out, nullptr,
                                      options.output == Output::Assembly
                                          ? CodeGenFileType::AssemblyFile
                                          : CodeGenFileType::ObjectFile))
    return createStringError("LLVM cannot write this kind of file");
  passes.run(module);
  return Error::success();
}

LogicalResult segno::generateCode(mlir::ModuleOp module,
                                  const CompileOptions &options,
                                  Destination destination,
                                  SmallVectorImpl<Bytes> &files) {
  auto report = [&](Error error) -> LogicalResult {
    if (!error)
      return success();
    return mlir::emitError(mlir::UnknownLoc::get(module.getContext()),
                           toString(std::move(error)));
  };
  auto machine = createTargetMachine(options, destination);
  if (!machine)
    return report(machine.takeError());
  // The translation takes the alignment of loads and stores from these.
  using mlir::LLVM::LLVMDialect;
  mlir::Builder builder(module);
  module->setAttr(LLVMDialect::getTargetTripleAttrName(),
                  builder.getStringAttr((*machine)->getTargetTriple().str()));
  module->setAttr(
      LLVMDialect::getDataLayoutAttrName(),
      builder.getStringAttr(
          (*machine)->createDataLayout().getStringRepresentation()));

  if (failed(checkSymbols(module)))
    return failure();
  bool isWasm = (*machine)->getTargetTriple().isWasm();
  if (isWasm)
    widenSizes(module);
  SmallVector<mlir::Location> assembly = prepareInlineAssembly(module);
  auto context = std::make_unique<LLVMContext>();
  context->setDiscardValueNames(true);
  std::unique_ptr<Module> translated = mlir::translateModuleToLLVMIR(
      module, *context, "segno", /*disableVerification=*/true);
  if (!translated || failed(checkTranslation(*translated, module, assembly)))
    return failure();

  if (destination.isInMemory)
    assumeFar(*translated);
  // Typed code stays whole, for LLVM's inliner.
  bool isTyped = hasTypedCode(module);
  if (isTyped && options.output == Output::Executable &&
      options.objects.empty())
    hideFromLinker(*translated);
  if (isWasm)
    fitPrototypesToWasi(*translated);
  bool canSplit = !isWasm && options.output == Output::Executable && !isTyped &&
                  assembly.size() == 1;
  files.resize(canSplit ? countParts(*translated) : 1);
  auto emitPart = [&](Module &part, unsigned index) {
    return emit(part, options, destination, isTyped, files[index]);
  };
  return catchBackEndErrors(translated, context, assembly, [&] {
    return report(forEachPart(*translated, files.size(), emitPart));
  });
}
