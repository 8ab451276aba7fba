//===- StructForms.cpp - struct, define-struct and define-record-type -----===//
//
// An instance is a record with its type in slot 0, and then its fields, the
// parent's first. The type is a constant, so it needs no initialising, and a
// test for it compares with each of the program's types that descend from it.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Expander.h"
#include "Frontend/Scheme/Structs.h"

using namespace llvm;

namespace segno::frontend {
namespace {

StructInfo *findStruct(Expander &e, const Syntax *name) {
  const Binding *binding = name->isIdentifier() ? e.lookup(name) : nullptr;
  if (binding && binding->structure)
    return binding->structure;
  if (binding || !name->isIdentifier())
    e.error(name, "this is not the name of a structure");
  else
    e.expand(name);
  return nullptr;
}

/// Defines a structure's procedures. Like the library's, they have no location,
/// so that a fault in one is reported where it was called.
class StructDefiner {
public:
  StructDefiner(Expander &e, StructInfo &info, Body &body)
      : e(e), info(info), shape(info.shape), body(body) {}

  void run() {
    info.parent = shape.parent ? findStruct(e, shape.parent) : nullptr;
    size_t inherited = info.parent ? info.parent->fieldCount : 0;
    info.fieldCount = inherited + shape.fields.size();
    info.type = makeType();
    if (info.parent)
      info.parent->children.push_back(&info);

    if (none_of(shape.constructors, [&](const Syntax *constructor) {
          return constructor->name == shape.name->name;
        }))
      e.bind(shape.name).structure = &info;
    for (const Syntax *constructor : shape.constructors)
      defineConstructor(constructor);
    e.bind(self).structure = &info;
    if (shape.predicate)
      define(shape.predicate,
             e.fill(loc, "(lambda ($1) (%instance? $0 $1))", {self, instance}));
    for (auto [index, field] : enumerate(shape.fields))
      defineField(field, integer(inherited + index + 1));
  }

private:
  const Syntax *integer(size_t value) {
    return e.arena.atom(Syntax::Integer, loc, static_cast<int64_t>(value));
  }

  /// #(name field-count transparent? parent), as the runtime's printer wants.
  const Syntax *makeType() {
    StringRef name = shape.name->text;
    if (name.size() > 2 && name.starts_with("<") && name.ends_with(">"))
      name = name.drop_front().drop_back();
    return e.arena.aggregate(
        Syntax::Unique, loc,
        {e.arena.symbol(loc, name.ltrim('%')), integer(info.fieldCount),
         e.arena.atom(Syntax::Boolean, loc, shape.isTransparent),
         info.parent ? info.parent->type : e.arena.atom(Syntax::Boolean, loc)});
  }

  void define(const Syntax *name, const Syntax *value) {
    Binding &binding = e.bind(name);
    binding.variable = e.at(name).variable(name->text);
    if (name->name == shape.name->name)
      binding.structure = &info;
    body.items.push_back({value, /*isDefinition=*/true, {binding.variable}});
  }

  void defineConstructor(const Syntax *name) {
    SmallVector<const Syntax *> parameters, values;
    size_t count =
        shape.initialised ? shape.initialised->size() : info.fieldCount;
    for (size_t i = 0; i < count; ++i)
      parameters.push_back(e.makeTemporary(loc));
    if (!shape.initialised) {
      values = parameters;
    } else {
      for (const StructShape::Field &field : shape.fields) {
        values.push_back(e.arena.atom(Syntax::Boolean, loc));
        for (auto [given, parameter] : zip(*shape.initialised, parameters))
          if (given->name == field.name->name)
            values.back() = parameter;
      }
    }
    define(name, e.fill(loc, "(lambda $0 (%record $1 $@2))",
                        {e.arena.list(loc, parameters), info.type,
                         e.arena.list(loc, values)}));
  }

  void defineField(const StructShape::Field &field, const Syntax *slot) {
    const Syntax *expected =
        e.arena.text(Syntax::String, loc,
                     (shape.predicate ? shape.predicate : shape.name)->text);
    auto defineChecked = [&](const Syntax *name, Forms parameters,
                             const Syntax *operation) {
      define(name, e.fill(loc,
                          "(lambda $0 (if (%instance? $1 $2) $3"
                          "               (raise-argument-error '$4 $5 $2)))",
                          {e.arena.list(loc, parameters), self, instance,
                           operation, name, expected}));
    };
    defineChecked(field.accessor, instance,
                  e.fill(loc, "(%slot $0 $1)", {instance, slot}));
    if (!field.mutator)
      return;
    const Syntax *value = e.makeTemporary(loc);
    defineChecked(
        field.mutator, {instance, value},
        e.fill(loc, "(void (%set-slot! $0 $1 $2))", {instance, slot, value}));
  }

  Expander &e;
  StructInfo &info;
  const StructShape &shape;
  Body &body;
  SMLoc loc = Library::getLoc();
  /// Names the type even if a script defines the structure's name again.
  const Syntax *self = e.makeTemporary(loc);
  const Syntax *instance = e.makeTemporary(loc);
};

void declareShape(Expander &e, std::optional<StructShape> shape, Body &body) {
  if (!shape)
    return;
  auto *info = e.arena.make<StructInfo>();
  info->shape = std::move(*shape);
  StructDefiner(e, *info, body).run();
}

template <bool IsLegacy>
void declareStruct(Expander &e, const Syntax *form, Body &body) {
  declareShape(e, parseStruct(form, e.arena, e.sources, IsLegacy), body);
}

void declareRecordType(Expander &e, const Syntax *form, Body &body) {
  declareShape(e, parseRecordType(form, e.arena, e.sources), body);
}

/// Whether `type` is that of `root` or of one of its descendants.
Expr *testType(const CoreBuilder &b, Variable *type, const StructInfo *root) {
  Expr *test = nullptr;
  for (SmallVector<const StructInfo *> worklist{root}; !worklist.empty();) {
    const StructInfo *info = worklist.pop_back_val();
    append_range(worklist, info->children);
    Expr *same = b.primitive("eq?", {b.ref(type), b.constant(info->type)});
    test = test ? b.branch(test, b.atom(Syntax::Boolean, 1), same) : same;
  }
  return test;
}

/// (%instance? structure variable)
Expr *expandInstanceTest(Expander &e, const Syntax *form) {
  CoreBuilder b = e.at(form);
  const StructInfo *info = findStruct(e, form->items[1]);
  Variable *type = b.variable();
  Expr *test = b.atom(Syntax::Void);
  e.defer([=] { *test = *testType(b, type, info); });
  Expr *slot =
      b.primitive("%slot", {e.expand(form->items[2]), b.atom(Syntax::Integer)});
  return b.branch(b.primitive("%record?", e.expand(form->items[2])),
                  b.block(b.define(type, slot), test), b.atom(Syntax::Boolean));
}

Expr *expandStructCopy(Expander &e, const Syntax *form) {
  if (form->items.size() < 3)
    return e.badSyntax(form, "structure instance [field value] ...");
  SMLoc loc = form->loc;
  const StructInfo *info = findStruct(e, form->items[1]);
  if (!info)
    return e.at(form).atom(Syntax::Void);

  const Syntax *instance = e.makeTemporary(loc);
  SmallVector<const Syntax *> values, bindings;
  for (int64_t slot = 1; std::cmp_less_equal(slot, info->fieldCount); ++slot)
    values.push_back(
        e.fill(loc, "(%slot $0 $1)",
               {instance, e.arena.atom(Syntax::Integer, loc, slot)}));
  ArrayRef<StructShape::Field> fields = info->shape.fields;
  for (const Syntax *change : form->items.drop_front(3)) {
    const auto *field = find_if(fields, [&](const StructShape::Field &field) {
      return field.name->text == change->headText();
    });
    if (field == fields.end() || change->items.size() != 2)
      return e.error(change, "expected `[field value]`, with a field of `" +
                                 info->shape.name->text + "`");
    const Syntax *value = e.makeTemporary(loc);
    bindings.push_back(e.arena.list(loc, {value, change->items[1]}));
    values[values.size() - (fields.end() - field)] = value;
  }
  return e.expand(e.fill(loc,
                         "(let ([$0 $1])"
                         "  (if (%instance? $2 $0) (let $3 (%record $4 $@5))"
                         "      (raise-argument-error 'struct-copy $6 $0)))",
                         {instance, form->items[2], form->items[1],
                          e.arena.list(loc, bindings), info->type,
                          e.arena.list(loc, values),
                          e.arena.text(Syntax::String, loc,
                                       (info->shape.name->text + "?").str())}));
}

constexpr SpecialForm forms[] = {
    {"struct", nullptr, declareStruct<false>},
    {"define-struct", nullptr, declareStruct<true>},
    {"%define-record-type", nullptr, declareRecordType},
    {"struct-copy", expandStructCopy},
    {"%instance?", expandInstanceTest},
};

} // namespace

ArrayRef<SpecialForm> getStructForms() { return forms; }

} // namespace segno::frontend
