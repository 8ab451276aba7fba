//===- Lexer.cpp - The tokens of the term notation ------------------------===//
//
// Never fails: a stray character is a symbol that the parser does not expect.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Lexer.h"

#include "Calculus/Printer.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace segno;
using namespace segno::calculus;

/// The length in bytes of the character of a name that starts `text`, or 0.
/// Letters are Latin, Greek (but for λ and μ) and Cyrillic.
static size_t measureNameCharacter(StringRef text) {
  if (text.empty())
    return 0;
  if (isAlnum(text[0]) || text[0] == '_' || text[0] == '\'')
    return 1;
  if (text.size() < 2 || (text[0] & 0xE0) != 0xC0 ||
      !isContinuationByte(text[1]))
    return 0;
  char32_t code = ((text[0] & 0x1F) << 6) | (text[1] & 0x3F);
  bool isLetter = (code >= U'À' && code <= U'ž') ||
                  (code >= U'Α' && code <= U'ω') ||
                  (code >= U'Ѐ' && code <= U'џ');
  return isLetter && !is_contained({U'λ', U'μ', U'×', U'÷'}, code) ? 2 : 0;
}

static size_t measureWord(StringRef text) {
  size_t size = 0;
  while (size_t more = measureNameCharacter(text.drop_front(size)))
    size += more;
  return size;
}

static size_t measureLevel(StringRef text) {
  if (text.size() > 1 && text[0] == '@' && isDigit(text[1]))
    return 1 + text.drop_front().take_while(isDigit).size();
  size_t size = 0;
  while (text.substr(size, 3) >= "₀" && text.substr(size, 3) <= "₉")
    size += 3;
  return size;
}

/// The length of the longest spelling in Kinds.def that starts `text` and is
/// more than a word.
static size_t measureSymbol(StringRef text) {
  size_t size = 0;
  for (const KindInfo &info : getKinds())
    for (StringRef spelling : {info.unicode, info.ascii})
      if (info.form != Form::Special && text.starts_with(spelling) &&
          !isWord(spelling))
        size = std::max(size, spelling.size());
  return size;
}

bool calculus::isWord(StringRef text) {
  return !text.empty() && !isDigit(text[0]) && measureWord(text) == text.size();
}

bool calculus::isReserved(StringRef word) {
  return word == "S" || word == "shift" || word == "let" || word == "in";
}

Lexer::Lexer(StringRef text, unsigned firstLine)
    : rest(text), location{firstLine, 1} {
  if (rest.starts_with("\xEF\xBB\xBF"))
    take(3);
}

StringRef Lexer::take(size_t size) {
  StringRef text = rest.take_front(size);
  rest = rest.drop_front(text.size());
  for (char byte : text) {
    if (byte == '\n')
      location = {location.line + 1, 1};
    else if (!isContinuationByte(byte))
      ++location.column;
  }
  return text;
}

void Lexer::skipSpace() {
  take(rest.take_while(isSpace).size());
  while (rest.starts_with("//")) {
    take(rest.find('\n'));
    take(rest.take_while(isSpace).size());
  }
}

Token Lexer::next() {
  Location previousEnd = location;
  skipSpace();
  if (rest.empty())
    return {Token::Class::End, "", previousEnd};
  Location start = location;
  if (size_t size = measureLevel(rest))
    return {Token::Class::Level, take(size), start};
  size_t word = measureWord(rest), symbol = measureSymbol(rest);
  if (word > symbol) {
    bool isNumber = isDigit(rest[0]);
    return {isNumber ? Token::Class::Number : Token::Class::Word, take(word),
            start};
  }
  if (symbol == 0)
    symbol = 1 + rest.drop_front().take_while(isContinuationByte).size();
  return {Token::Class::Symbol, take(symbol), start};
}
