//===- BackEndErrors.cpp - LLVM's errors, as diagnostics ------------------===//
//
// LLVM's back end gives up in three ways: by a diagnostic, by a fatal error and
// by a crash. Left alone, each ends the process, which may be a client's. The
// last two need handlers that the whole process shares, so they are caught only
// for code that speaks to the target directly.
//
//===----------------------------------------------------------------------===//

#include "Pipeline/BackEndErrors.h"
#include "mlir/IR/Diagnostics.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/PrettyStackTrace.h"
#include "llvm/Support/SourceMgr.h"

#include <mutex>

using namespace llvm;

namespace {
struct Reporter : DiagnosticHandler {
  explicit Reporter(ArrayRef<mlir::Location> assembly) : assembly(assembly) {}

  bool handleDiagnostics(const DiagnosticInfo &info) override {
    if (info.getSeverity() != DS_Error && info.getSeverity() != DS_Warning)
      return true;
    std::string message;
    uint64_t number = 0;
    if (const auto *text = dyn_cast<DiagnosticInfoSrcMgr>(&info)) {
      number = text->getLocCookie();
      message = text->getSMDiag().getMessage();
      if (text->isInlineAsmDiag())
        message = "in inline assembly: " + message;
    } else if (const auto *operands =
                   dyn_cast<DiagnosticInfoInlineAsm>(&info)) {
      number = operands->getLocCookie();
      message = operands->getMsgStr().str();
    } else {
      raw_string_ostream out(message);
      DiagnosticPrinterRawOStream printer(out);
      info.print(printer);
    }
    mlir::Location loc = assembly[number < assembly.size() ? number : 0];
    // Inlining copies a faulty line.
    if (!reported
             .insert({loc, mlir::StringAttr::get(loc.getContext(), message)})
             .second)
      return true;
    if (info.getSeverity() == DS_Error)
      mlir::emitError(loc, message);
    else
      mlir::emitWarning(loc, message);
    return true;
  }

  ArrayRef<mlir::Location> assembly;
  DenseSet<std::pair<mlir::Location, mlir::StringAttr>> reported;
};
} // namespace

static bool speaksToTarget(const Module &module) {
  return !module.getModuleInlineAsm().empty() ||
         any_of(module, [](const Function &function) {
           return function.isTargetIntrinsic() ||
                  !is_contained({CallingConv::C, CallingConv::PreserveNone},
                                function.getCallingConv());
         });
}

/// Returns why `work` did not end, if it did not.
static std::optional<std::string> runRecoverably(function_ref<void()> work) {
  static std::mutex handlers;
  std::scoped_lock lock(handlers);
  std::string reason = "its back end crashed";
  ScopedFatalErrorHandler onFatalError(
      [](void *data, const char *message, bool) {
        if (CrashRecoveryContext *current =
                CrashRecoveryContext::GetCurrent()) {
          *static_cast<std::string *>(data) = message;
          current->HandleExit(1);
        }
        errs() << "LLVM ERROR: " << message << '\n';
      },
      &reason);
  const void *trace = SavePrettyStackState();
  CrashRecoveryContext::Enable();
  bool ended = CrashRecoveryContext().RunSafely(work);
  CrashRecoveryContext::Disable();
  RestorePrettyStackState(trace);
  return ended ? std::nullopt : std::optional(reason);
}

LogicalResult segno::catchBackEndErrors(std::unique_ptr<Module> &module,
                                        std::unique_ptr<LLVMContext> &context,
                                        ArrayRef<mlir::Location> assembly,
                                        function_ref<LogicalResult()> work) {
  context->setDiagnosticHandler(std::make_unique<Reporter>(assembly));
  bool ok = false;
  auto run = [&] {
    ok = succeeded(work()) && !context->getDiagHandlerPtr()->HasErrors;
  };
  if (assembly.size() == 1 && !speaksToTarget(*module)) {
    run();
  } else if (std::optional<std::string> reason = runRecoverably(run)) {
    bool isReported = context->getDiagHandlerPtr()->HasErrors;
    BuryPointer(std::move(module));
    BuryPointer(std::move(context));
    if (isReported)
      return failure();
    // LLVM does not say where.
    mlir::InFlightDiagnostic error = mlir::emitError(assembly.front())
                                     << "LLVM cannot compile this module: "
                                     << *reason;
    for (mlir::Location loc :
         SetVector<mlir::Location>(from_range, assembly.drop_front()))
      error.attachNote(loc) << "this inline assembly may be the cause";
  }
  return success(ok);
}
