segno_add_library(SegnoCalculus NO_MLIR
  Binding.cpp
  ByValue.cpp
  Calculus.cpp
  CommonRules.cpp
  Context.cpp
  Conversion.cpp
  Equivalence.cpp
  Generator.cpp
  Lambda.cpp
  Lexer.cpp
  Lowering.cpp
  Machine.cpp
  Meter.cpp
  Name.cpp
  Parser.cpp
  Printer.cpp
  Rewriting.cpp
  Spelling.cpp
  Term.cpp
  TermError.cpp
  Trace.cpp

  Reflection/CCS.cpp
  Reflection/CCSRules.cpp
  Reflection/Kernel.cpp
  Reflection/LambdaCS.cpp

  Abortive/CPS.cpp
  Abortive/Source.cpp
  Abortive/Store.cpp
  Abortive/Target.cpp

  Hierarchy/CPS.cpp
  Hierarchy/Levels.cpp
  Hierarchy/Source.cpp
  Hierarchy/Target.cpp

  Mu/CPS.cpp
  Mu/Covariables.cpp
  Mu/Family.cpp
  Mu/Grammar.cpp
  Mu/Parametric.cpp
  Mu/Translations.cpp

  Shift0/Dollar.cpp
  Shift0/Thaw.cpp

  LINK SegnoSupport
)
