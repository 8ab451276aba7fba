//===- Records.h - What a struct shows of itself --------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_DATA_RECORDS_H
#define SEGNO_LIB_RUNTIME_SCHEME_DATA_RECORDS_H

#include "Runtime/Scheme/Values.h"

namespace segno::runtime {

/// Whether the type and all its parents are transparent, as `equal?` needs.
bool isTransparent(Value record);
/// Whether any of them is, which is enough for printing.
bool isPartlyTransparent(Value record);
/// The fields, with one `placeholder` for each run of opaque types.
std::span<Value> getVisibleFields(Value record, Value placeholder);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_DATA_RECORDS_H
