//===- Structs.h - Structure types ------------------------------*- C++ -*-===//

#ifndef SEGNO_FRONTEND_SCHEME_STRUCTS_H
#define SEGNO_FRONTEND_SCHEME_STRUCTS_H

#include "Frontend/Scheme/Sources.h"
#include "Frontend/Scheme/Syntax.h"

namespace segno::frontend {

/// What a `struct`, `define-struct` or `define-record-type` form says.
struct StructShape {
  struct Field {
    const Syntax *name;
    const Syntax *accessor;
    const Syntax *mutator = nullptr;
  };

  const Syntax *name = nullptr;
  const Syntax *parent = nullptr;
  const Syntax *predicate = nullptr;
  llvm::SmallVector<const Syntax *, 2> constructors;
  /// The fields that a constructor takes, if not all of them.
  std::optional<Forms> initialised;
  llvm::SmallVector<Field> fields;
  bool isTransparent = false;

  llvm::SmallVector<const Syntax *> getDefinedNames() const;
};

/// Reads a `struct` form, or with `isLegacy` a `define-struct` form.
std::optional<StructShape> parseStruct(const Syntax *form, Arena &arena,
                                       Sources &sources, bool isLegacy = false);
std::optional<StructShape> parseRecordType(const Syntax *form, Arena &arena,
                                           Sources &sources);

struct StructInfo {
  StructShape shape;
  StructInfo *parent = nullptr;
  /// The constant in slot 0 of each instance.
  const Syntax *type = nullptr;
  /// With the parent's.
  size_t fieldCount = 0;
  std::vector<const StructInfo *> children;
};

} // namespace segno::frontend

#endif // SEGNO_FRONTEND_SCHEME_STRUCTS_H
