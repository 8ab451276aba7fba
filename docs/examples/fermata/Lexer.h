//===- Lexer.h - Fermata's tokens -----------------------------------------===//

#ifndef FERMATA_LEXER_H
#define FERMATA_LEXER_H

#include "mlir/IR/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SourceMgr.h"

#include <cstdlib>

class Lexer {
public:
  Lexer(llvm::SourceMgr &sources, mlir::MLIRContext *context)
      : sources(sources), context(context),
        rest(sources.getMemoryBuffer(1)->getBuffer()) {
    take();
  }

  /// Returns the next token, which is empty at the end of the file.
  llvm::StringRef peek() const { return token; }

  llvm::StringRef take() {
    while ((rest = rest.ltrim()).starts_with("#"))
      rest = rest.drop_until([](char c) { return c == '\n'; });
    size_t size = rest.take_while(isWordPart).size();
    if (size == 0)
      size = llvm::is_contained({"==", "!=", "<=", ">="}, rest.take_front(2))
                 ? 2
                 : 1;
    llvm::StringRef taken = std::exchange(token, rest.take_front(size));
    rest = rest.substr(size);
    return taken;
  }

  bool accept(llvm::StringRef text) {
    if (token != text)
      return false;
    take();
    return true;
  }

  void expect(llvm::StringRef text) {
    if (!accept(text))
      fail(here(), "expected '" + text + "'");
  }

  llvm::StringRef takeName() {
    if (token.empty() || !llvm::isAlpha(token.front()))
      fail(here(), "expected a name");
    return take();
  }

  mlir::Location here() const {
    auto [line, column] =
        sources.getLineAndColumn(llvm::SMLoc::getFromPointer(token.data()));
    return mlir::FileLineColLoc::get(
        context, sources.getMemoryBuffer(1)->getBufferIdentifier(), line,
        column);
  }

  [[noreturn]] static void fail(mlir::Location loc, const llvm::Twine &why) {
    mlir::emitError(loc, why);
    std::exit(1);
  }

private:
  static bool isWordPart(char c) {
    return llvm::isAlnum(c) || c == '_' || c == '.';
  }

  llvm::SourceMgr &sources;
  mlir::MLIRContext *context;
  llvm::StringRef rest, token;
};

#endif // FERMATA_LEXER_H
