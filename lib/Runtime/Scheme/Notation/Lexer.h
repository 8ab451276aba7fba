//===- Lexer.h - The tokens of Scheme's data ------------------------------===//
//
// The one lexer behind the compiler's reader and the runtime's `read`, so that
// a text means the same in a program and in its input. It looks one character
// ahead, which is all that a port allows, and needs no C++ library.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_NOTATION_LEXER_H
#define SEGNO_LIB_RUNTIME_SCHEME_NOTATION_LEXER_H

#include "Runtime/Scheme/Notation/Notation.h"
#include "Runtime/Scheme/Notation/NumberSyntax.h"

namespace segno::notation {

enum class TokenKind : uint8_t {
  End,
  Open,         ///< The value is the bracket.
  Close,        ///< The value is the bracket.
  OpenVector,   ///< The value is the bracket, and the text the length, if any.
  OpenHash,     ///< The value is the bracket, and the text one of `hashMakers`.
  Dot,          ///< Stands alone.
  Word,         ///< The text is a number or else a symbol.
  Symbol,       ///< The text has lost its bars and backslashes.
  Keyword,      ///< The text has lost its `#:` too.
  String,       ///< The text has lost its quotes and escapes.
  Character,    ///< The value is the code point.
  Boolean,      ///< The value is 0 or 1.
  Abbreviation, ///< The value is an index into `abbreviations`.
  Box,          ///< `#&`.
  Comment,      ///< `#;`.
  Label,        ///< `#0=`; the value is the number.
  Reference,    ///< `#0#`; the value is the number.
  Hashed,       ///< The text is any other word with a `#`, such as `#xFF`.
};

template <typename Position>
struct LexedToken {
  TokenKind kind;
  Position start;
  uint32_t value;
};

enum class Mistake : uint8_t {
  // The text ends too soon.
  OpenComment,
  OpenString,
  OpenHereString, ///< The text is the line that would close it.
  OpenBar,
  OpenBackslash,
  NoCharacter,
  // Reading can go on.
  BadCharacter, ///< The text is what follows `#\`.
  BadEscape,    ///< The text is what follows the backslash.
};

/// What is read as R7RS has it, and not as Racket does.
struct Dialect {
  /// `#\x41` is `#\A`, and not `#\x` before 41.
  bool r7rsCharacters = false;
  /// `\x41;` is `A`, and a backslash before a line end takes the blanks around
  /// that too.
  bool r7rsStrings = false;
};

/// An `Input` has these members. `report` need not return.
///
///   Position here();
///   char32_t peek(), take();          `endOfText` at the end
///   bool isLetter(char32_t);
///   std::string_view getText();       of the last token, in UTF-8
///   void addToText(char32_t);
///   void truncateText(size_t bytes);  keeps the first bytes
///   void dropText(size_t bytes);      removes the first bytes
///   void report(Mistake, Position);
template <typename Input, typename Position>
class Lexer {
public:
  Lexer(Input &input, Dialect dialect) : dialect(dialect), input(input) {}

  LexedToken<Position> next() {
    for (;;) {
      while (isBlank(input.peek()))
        input.take();
      input.truncateText(0);
      start = input.here();
      value = 0;
      if (std::optional<TokenKind> kind = readTokenOrComment())
        return {*kind, start, value};
    }
  }

  Dialect dialect;

private:
  bool take(char32_t c) { return input.peek() == c && (input.take(), true); }
  bool atDigit(unsigned radix) { return getDigit(input.peek()) < radix; }
  bool atDelimiter() { return isDelimiter(input.peek()); }
  char32_t takeIntoText() {
    char32_t c = input.take();
    input.addToText(c);
    return c;
  }
  void setText(std::string_view ascii) {
    input.truncateText(0);
    for (char c : ascii)
      input.addToText(c);
  }
  TokenKind give(TokenKind kind, uint32_t given) {
    value = given;
    return kind;
  }

  std::optional<TokenKind> readTokenOrComment() {
    switch (char32_t c = input.peek()) {
    case endOfText:
      return TokenKind::End;
    case '(':
    case '[':
    case '{':
      return give(TokenKind::Open, input.take());
    case ')':
    case ']':
    case '}':
      return give(TokenKind::Close, input.take());
    case '\'':
    case '`':
    case ',':
      return readAbbreviation();
    case '"':
      return readString();
    case '#':
      return readHashed();
    case ';':
      while (c != '\n' && c != endOfText)
        c = input.take();
      return std::nullopt;
    default:
      return readName()               ? TokenKind::Symbol
             : input.getText() == "." ? TokenKind::Dot
                                      : TokenKind::Word;
    }
  }

  TokenKind readAbbreviation() {
    if (takeIntoText() == ',' && input.peek() == '@')
      takeIntoText();
    while (input.getText() != abbreviations[value].prefix)
      ++value;
    return TokenKind::Abbreviation;
  }

  /// Returns whether any of the name was quoted.
  bool readName() {
    bool isQuoted = false;
    for (char32_t c; !isDelimiter(c = input.peek());) {
      Position place = input.here();
      input.take();
      isQuoted |= c == '|' || c == '\\';
      if (c == '|') {
        while ((c = input.take()) != '|' && c != endOfText)
          input.addToText(c);
        if (c == endOfText)
          input.report(Mistake::OpenBar, place);
      } else if (c == '\\' && (c = input.take()) == endOfText) {
        input.report(Mistake::OpenBackslash, place);
      } else {
        input.addToText(c);
      }
    }
    return isQuoted;
  }

  //===--------------------------------------------------------------------===//
  // Strings and characters
  //===--------------------------------------------------------------------===//

  /// Adds at most `count` digits to the text, and to the end of `code`.
  char32_t readCode(unsigned radix, unsigned count, char32_t code = 0) {
    for (; count != 0 && atDigit(radix); --count)
      code = code * radix + getDigit(takeIntoText());
    return code;
  }

  /// R7RS's `\x` goes on to a semicolon. Without one, it is Racket's.
  bool readHexEscape(size_t end) {
    char32_t code = readCode(16, 2);
    size_t shortEnd = input.getText().size();
    char32_t longCode = readCode(16, dialect.r7rsStrings ? 6 : 0, code);
    if (dialect.r7rsStrings && take(';'))
      return replaceEscape(end, longCode);
    char digits[6];
    std::string_view text = input.getText();
    char *last = std::copy(text.begin() + shortEnd, text.end(), digits);
    replaceEscape(end, code);
    for (char digit : std::string_view(digits, last))
      input.addToText(digit);
    return true;
  }

  /// Two `\u` escapes may be the halves of a character, as in UTF-16.
  char32_t readUTF16Escape() {
    char32_t code = readCode(16, 4);
    // Whatever follows the backslash is taken, lest it close the string.
    if (code >> 10 != 0xD800 >> 10 || !take('\\') || input.take() != 'u')
      return code;
    char32_t low = readCode(16, 4);
    return low >> 10 == 0xDC00 >> 10
               ? 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF)
               : code;
  }

  bool skipLineEnd() {
    auto skipIndentation = [&] {
      while (dialect.r7rsStrings && (take(' ') || take('\t')))
        ;
    };
    skipIndentation();
    bool hasReturn = take('\r');
    if (!take('\n') && !hasReturn)
      return false;
    skipIndentation();
    return true;
  }

  bool replaceEscape(size_t end, char32_t code) {
    if (!isScalarValue(code))
      return false;
    input.truncateText(end);
    input.addToText(code);
    return true;
  }

  /// Reads what follows a backslash. Returns whether it is an escape.
  bool readEscape() {
    size_t end = input.getText().size();
    char32_t c = input.peek();
    if (c == '\n' || c == '\r' ||
        (dialect.r7rsStrings && (c == ' ' || c == '\t')))
      return skipLineEnd() || (input.addToText(c), false);
    if (atDigit(8)) {
      char32_t code = readCode(8, 3);
      return code <= 0xFF && replaceEscape(end, code);
    }
    takeIntoText();
    if (c == 'x' && atDigit(16))
      return readHexEscape(end);
    if ((c == 'u' || c == 'U') && atDigit(16))
      return replaceEscape(end, c == 'u' ? readUTF16Escape() : readCode(16, 8));
    for (StringEscape escape : stringEscapes)
      if (char32_t(escape.letter) == c)
        return replaceEscape(end, escape.code);
    return c == '\'' || (c == '|' && dialect.r7rsStrings);
  }

  TokenKind readString() {
    input.take();
    for (;;) {
      Position place = input.here();
      char32_t c = input.take();
      if (c == endOfText)
        input.report(Mistake::OpenString, start);
      if (c == endOfText || c == '"')
        return TokenKind::String;
      if (c != '\\') {
        input.addToText(c);
      } else if (size_t end = input.getText().size();
                 input.peek() != endOfText && !readEscape()) {
        input.dropText(end);
        input.report(Mistake::BadEscape, place);
      }
    }
  }

  /// Adds a line to the text, without its end. Returns whether it had one.
  bool readLine() {
    while (input.peek() != '\n' && input.peek() != endOfText)
      takeIntoText();
    return take('\n');
  }

  /// The text starts with the closing line until that has been found.
  TokenKind readHereString() {
    bool goesOn = readLine();
    size_t closerSize = input.getText().size();
    for (size_t end = closerSize; goesOn; end = input.getText().size()) {
      input.addToText('\n');
      goesOn = readLine();
      std::string_view text = input.getText();
      if (std::equal(text.begin(), text.begin() + closerSize,
                     text.begin() + end + 1, text.end())) {
        input.truncateText(end);
        input.dropText(std::min(closerSize + 1, end));
        return TokenKind::String;
      }
    }
    input.truncateText(closerSize);
    input.report(Mistake::OpenHereString, start);
    return TokenKind::String;
  }

  /// Gives no scalar value if there is no such character.
  char32_t readCharacterCode() {
    char32_t c = takeIntoText();
    bool isLong = c == 'U' || (c == 'x' && dialect.r7rsCharacters);
    if ((isLong || c == 'u') && atDigit(16))
      return readCode(16, isLong ? 8 : 4);
    if (c == 'u' || c == 'U')
      return c;
    if (getDigit(c) < 8 && atDigit(8)) {
      char32_t code = readCode(8, 2, getDigit(c));
      return input.getText().size() == 3 && code <= 0xFF ? code : endOfText;
    }
    auto atLetter = [&] {
      return !atDelimiter() && input.isLetter(input.peek());
    };
    if (!atLetter() || !input.isLetter(c))
      return c;
    while (atLetter())
      takeIntoText();
    for (NamedChar named : namedChars)
      if (isText(named.name))
        return named.code;
    return endOfText;
  }

  TokenKind readCharacter() {
    input.truncateText(0);
    if (input.peek() == endOfText)
      input.report(Mistake::NoCharacter, start);
    else if (char32_t code = readCharacterCode(); isScalarValue(code))
      value = code;
    else
      input.report(Mistake::BadCharacter, start);
    return TokenKind::Character;
  }

  //===--------------------------------------------------------------------===//
  // Whatever starts with `#`
  //===--------------------------------------------------------------------===//

  /// In any case.
  bool isText(std::string_view word) {
    return input.getText().size() == word.size() &&
           startsWithInAnyCase(input.getText(), word);
  }

  void skipBlockComment() {
    for (size_t depth = 1; depth != 0;) {
      char32_t c = input.take();
      if (c == endOfText)
        return input.report(Mistake::OpenComment, start);
      depth += c == '#' && take('|');
      depth -= c == '|' && take('#');
    }
  }

  /// A backslash at the end of a `#!` line continues it.
  void skipInterpreterLine() {
    while (readLine() && input.getText().ends_with('\\'))
      input.truncateText(0);
  }

  std::optional<TokenKind> readHashed() {
    takeIntoText();
    if (take('\\'))
      return readCharacter();
    if (take('&'))
      return TokenKind::Box;
    if (take(';'))
      return TokenKind::Comment;
    if (take('|')) {
      skipBlockComment();
      return std::nullopt;
    }
    switch (input.peek()) {
    case '\'':
    case '`':
    case ',':
      return readAbbreviation();
    case '%':
      readName();
      return TokenKind::Symbol;
    case ':':
      input.take();
      input.truncateText(0);
      readName();
      return TokenKind::Keyword;
    case '<':
      takeIntoText();
      if (!take('<'))
        return readHashedWord();
      input.truncateText(0);
      return readHereString();
    case '!':
      takeIntoText();
      if (input.peek() != '/' && input.peek() != ' ')
        return readHashedWord();
      skipInterpreterLine();
      return std::nullopt;
    default:
      return readNumbered();
    }
  }

  /// A number after `#` is that of a label, or the length of a vector.
  TokenKind readNumbered() {
    value = readCode(10, 8);
    bool hasNumber = input.getText().size() > 1;
    if (hasNumber && take('='))
      return TokenKind::Label;
    if (hasNumber && take('#'))
      return TokenKind::Reference;
    readCode(10, ~0U);
    if (!getCloser(input.peek()))
      return readHashedWord();
    input.dropText(1);
    return give(TokenKind::OpenVector, input.take());
  }

  TokenKind readHashedWord() {
    while (!atDelimiter())
      takeIntoText();
    bool isTrue = isText("#t") || input.getText() == "#true";
    if (isTrue || isText("#f") || input.getText() == "#false")
      return give(TokenKind::Boolean, isTrue);
    for (std::string_view maker : hashMakers) {
      std::string_view tag = input.getText();
      tag.remove_prefix(1);
      if (tag.size() == maker.size() && startsWithInAnyCase(tag, maker) &&
          getCloser(input.peek())) {
        setText(maker);
        return give(TokenKind::OpenHash, input.take());
      }
    }
    return TokenKind::Hashed;
  }

  Input &input;
  Position start = {};
  uint32_t value = 0;
};

} // namespace segno::notation

#endif // SEGNO_LIB_RUNTIME_SCHEME_NOTATION_LEXER_H
