//===- Notation.h - What the lexer and the printer agree on ---------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NOTATION_H
#define SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NOTATION_H

#include <cstdint>
#include <string_view>

namespace segno::notation {

constexpr char32_t endOfText = ~char32_t(0);

inline bool isScalarValue(int64_t code) {
  return code >= 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

inline bool isWhitespace(char32_t c) {
  if (c < 0x80)
    return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 ||
         c == 0x202F || c == 0x205F || c == 0x3000;
}

/// A byte-order mark separates tokens as white space does.
inline bool isBlank(char32_t c) { return isWhitespace(c) || c == 0xFEFF; }

inline bool isDelimiter(char32_t c) {
  switch (c) {
  case '(':
  case ')':
  case '[':
  case ']':
  case '{':
  case '}':
  case '"':
  case ',':
  case '\'':
  case '`':
  case ';':
  case endOfText:
    return true;
  default:
    return isBlank(c);
  }
}

/// Gives 0 for any character but an opening bracket.
inline char getCloser(char32_t opener) {
  return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

struct NamedChar {
  const char *name;
  char32_t code;
  /// Whether `write` uses the name.
  bool isWritten = true;
};
inline constexpr NamedChar namedChars[] = {{"nul", 0},
                                           {"backspace", '\b'},
                                           {"tab", '\t'},
                                           {"newline", '\n'},
                                           {"vtab", '\v'},
                                           {"page", '\f'},
                                           {"return", '\r'},
                                           {"space", ' '},
                                           {"rubout", 0x7F},
                                           {"null", 0, false},
                                           {"linefeed", '\n', false},
                                           // R7RS's.
                                           {"alarm", '\a', false},
                                           {"escape", 0x1B, false},
                                           {"delete", 0x7F, false}};

struct StringEscape {
  char letter;
  char32_t code;
};
inline constexpr StringEscape stringEscapes[] = {
    {'a', '\a'}, {'b', '\b'}, {'t', '\t'}, {'n', '\n'}, {'v', '\v'},
    {'f', '\f'}, {'r', '\r'}, {'e', 0x1B}, {'"', '"'},  {'\\', '\\'}};

struct Abbreviation {
  const char *name, *prefix;
};
inline constexpr Abbreviation abbreviations[] = {
    {"quote", "'"},     {"quasiquote", "`"},
    {"unquote", ","},   {"unquote-splicing", ",@"},
    {"syntax", "#'"},   {"quasisyntax", "#`"},
    {"unsyntax", "#,"}, {"unsyntax-splicing", "#,@"}};

/// In the order of the runtime's equivalences.
inline constexpr std::string_view hashMakers[] = {"hasheq", "hasheqv", "hash"};

} // namespace segno::notation

#endif // SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NOTATION_H
