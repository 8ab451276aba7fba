//===- Partition.cpp - One LLVM module on several threads -----------------===//
//
// A context serves one thread, so each part reads its own functions back from
// bitcode. Unlike llvm::splitCodeGen, this copies nothing on the first thread,
// and lets every part see the constants, so that it can be optimised too.
//
//===----------------------------------------------------------------------===//

#include "Pipeline/Partition.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/ThreadPool.h"

using namespace llvm;

unsigned segno::countParts(const Module &module) {
  constexpr unsigned smallestPart = 1500, mostParts = 8;
  unsigned fitting = module.getInstructionCount() / smallestPart;
  return bit_floor(std::clamp(fitting, 1U, mostParts));
}

/// Lets the parts name one another's symbols, which C code still cannot.
static void exposeLocals(Module &module) {
  for (GlobalValue &global : module.global_values()) {
    if (!global.hasLocalLinkage())
      continue;
    if (!global.getName().contains('.'))
      global.setName(global.getName() + ".local");
    global.setLinkage(GlobalValue::ExternalLinkage);
    global.setVisibility(GlobalValue::HiddenVisibility);
  }
}

/// Returns the part of each function. Neighbours stay together.
static SmallVector<unsigned> assignFunctions(Module &module, unsigned count) {
  uint64_t total = module.getInstructionCount(), before = 0;
  SmallVector<unsigned> parts;
  for (Function &function : module) {
    uint64_t size = function.getInstructionCount();
    parts.push_back((before + size / 2) * count / total);
    before += size;
  }
  return parts;
}

/// The first part holds all the data.
static void removeData(Module &module) {
  for (GlobalVariable &global : make_early_inc_range(module.globals()))
    if (global.hasAppendingLinkage())
      global.eraseFromParent();
    else if (global.hasInitializer() && global.isConstant())
      global.setLinkage(GlobalValue::AvailableExternallyLinkage);
    else
      global.setInitializer(nullptr);
}

Error segno::forEachPart(Module &module, unsigned count,
                         function_ref<Error(Module &, unsigned)> compile) {
  if (count == 1)
    return compile(module, 0);
  exposeLocals(module);
  SmallVector<unsigned> parts = assignFunctions(module, count);
  SmallString<0> bitcode;
  raw_svector_ostream out(bitcode);
  WriteBitcodeToFile(module, out);

  auto compilePart = [&](unsigned index) -> Error {
    LLVMContext context;
    context.setDiscardValueNames(true);
    auto part = getLazyBitcodeModule({bitcode, module.getName()}, context);
    if (!part)
      return part.takeError();
    for (auto [function, owner] : zip_equal(**part, parts))
      if (owner != index && !function.isDeclaration())
        function.deleteBody();
    if (Error error = (*part)->materializeAll())
      return error;
    if (index != 0)
      removeData(**part);
    return compile(**part, index);
  };
  // No more threads than parts, since each reserves a stack.
  ThreadPoolStrategy strategy = hardware_concurrency(count);
  strategy.Limit = true;
  DefaultThreadPool pool(strategy);
  SmallVector<std::optional<Error>> errors(count);
  for (unsigned index : seq(count))
    pool.async([&, index] { errors[index].emplace(compilePart(index)); });
  pool.wait();
  Error all = Error::success();
  for (std::optional<Error> &error : errors)
    all = joinErrors(std::move(all), std::move(*error));
  return all;
}
