//===- SegnoEnums.td - Enumerations of the segno dialect ------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD
#define SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD

include "mlir/IR/EnumAttr.td"

def Segno_ShiftKind : I32EnumAttr<"ShiftKind", "capturing operator", [
    I32EnumAttrCase<"Shift", 0, "shift">,
    I32EnumAttrCase<"Shift0", 1, "shift0">,
    I32EnumAttrCase<"Control", 2, "control">,
    I32EnumAttrCase<"Control0", 3, "control0">,
    I32EnumAttrCase<"Segment", 4, "segment">]> {
  let cppNamespace = "::segno";
}

def Segno_ExportKind : I32EnumAttr<"ExportKind", "what an export is", [
    I32EnumAttrCase<"Function", 0, "function">,
    I32EnumAttrCase<"Program", 1, "program">,
    I32EnumAttrCase<"Term", 2, "term">]> {
  let cppNamespace = "::segno";
}

def Segno_FrameStep : I32EnumAttr<"FrameStep", "step on the frames", [
    I32EnumAttrCase<"Enter", 0, "enter">,
    I32EnumAttrCase<"Run", 1, "run">,
    I32EnumAttrCase<"TakeAbort", 2, "take_abort">,
    I32EnumAttrCase<"Unwind", 3, "unwind">,
    I32EnumAttrCase<"Proceed", 4, "proceed">,
    I32EnumAttrCase<"IsPending", 5, "is_pending">,
    I32EnumAttrCase<"PushPrompt", 6, "push_prompt">,
    I32EnumAttrCase<"PushHandler", 7, "push_handler">,
    I32EnumAttrCase<"AddClause", 8, "add_clause">,
    I32EnumAttrCase<"FindPrompt", 9, "find_prompt">,
    I32EnumAttrCase<"FindClause", 10, "find_clause">,
    I32EnumAttrCase<"Cut", 11, "cut">,
    I32EnumAttrCase<"Peek", 12, "peek">,
    I32EnumAttrCase<"Stay", 13, "stay">,
    I32EnumAttrCase<"Remove", 14, "remove">,
    I32EnumAttrCase<"Resume", 15, "resume">,
    I32EnumAttrCase<"Jump", 16, "jump">,
    I32EnumAttrCase<"Discard", 17, "discard">,
    I32EnumAttrCase<"Hide", 18, "hide">,
    I32EnumAttrCase<"Unhide", 19, "unhide">,
    I32EnumAttrCase<"AddCleanup", 20, "add_cleanup">,
    I32EnumAttrCase<"AddWinder", 21, "add_winder">,
    I32EnumAttrCase<"AddOwner", 22, "add_owner">,
    I32EnumAttrCase<"Leave", 23, "leave">,
    I32EnumAttrCase<"Release", 24, "release">,
    I32EnumAttrCase<"Attach", 25, "attach">,
    I32EnumAttrCase<"Attachment", 26, "attachment">,
    I32EnumAttrCase<"MakeTag", 27, "make_tag">,
    I32EnumAttrCase<"HasPrompt", 28, "has_prompt">,
    I32EnumAttrCase<"Remover", 29, "remover">,
    I32EnumAttrCase<"AddMark", 30, "add_mark">,
    I32EnumAttrCase<"AddTailMark", 31, "add_tail_mark">,
    I32EnumAttrCase<"ReplaceMark", 32, "replace_mark">,
    I32EnumAttrCase<"Segment", 33, "segment">,
    I32EnumAttrCase<"FindInPlace", 34, "find_in_place">]> {
  let cppNamespace = "::segno";
}

#endif // SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD
