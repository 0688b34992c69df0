//===- Grammar.cpp - A grammar as it is written ---------------------------===//

#include "llgen/Grammar/Grammar.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llgen;

static void appendEscaped(std::string &Out, char C) {
  const llvm::StringRef Special = "\"\\\n\r\t", Letters = "\"\\nrt";
  if (std::size_t I = Special.find(C); I != llvm::StringRef::npos)
    Out += {'\\', Letters[I]};
  else if (llvm::isPrint(C))
    Out += C;
  else
    Out += "\\x" + llvm::toHex(llvm::StringRef(&C, 1));
}

std::string llgen::quoteLiteral(llvm::StringRef Text) {
  std::string Out = "\"";
  while (!Text.empty()) {
    std::size_t Length = 1;
    if (!llvm::isASCII(Text.front()) &&
        llvm::isLegalUTF8Sequence(Text.bytes_begin(), Text.bytes_end())) {
      Length = llvm::getNumBytesForUTF8(*Text.bytes_begin());
      Out += Text.take_front(Length);
    } else {
      appendEscaped(Out, Text.front());
    }
    Text = Text.drop_front(Length);
  }
  return Out + '"';
}

std::string Terminal::spelling() const {
  return IsLiteral ? quoteLiteral(Name) : Name;
}
