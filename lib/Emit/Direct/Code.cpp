//===- Code.cpp - Pieces of goto-threaded C++ -----------------------------===//

#include "Code.h"
#include "../Legend.h"
#include "llgen/Runtime/Detail/FastPath/Scan.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace llgen::direct {

void Code::line(const Twine &Text) { Current->push_back({Text.str(), false}); }

void Code::line(const Twine &Text, StringRef Comment) {
  line(Text + " " + lineComment(Comment));
}

void Code::comment(StringRef Text) { line(lineComment(Text)); }

void Code::label(const Twine &Name) { Current->push_back({Name.str(), true}); }

void Code::cases(ArrayRef<std::string> Values) {
  constexpr std::size_t Width = 72;
  std::string Text;
  for (const std::string &Value : Values) {
    if (!Text.empty() && Text.size() + Value.size() + 7 > Width)
      line(std::exchange(Text, ""));
    Text += (Text.empty() ? "case " : " case ") + Value + ":";
  }
  line(Text);
}

std::string Code::jump(const Twine &Label) {
  Used.insert(Label.str());
  return ("goto " + Label + ";").str();
}

void Code::print(raw_ostream &OS) const {
  unsigned Depth = 0;
  for (const auto &Section : Sections) {
    for (const auto &[Text, IsLabel] : Section.second) {
      if (IsLabel) {
        if (Used.count(Text))
          OS << Text << ":\n";
      } else if (Text.empty()) {
        OS << '\n';
      } else {
        Depth -= Text.front() == '}';
        OS.indent(2 * (Depth - (Text.back() == ':'))) << Text << '\n';
        Depth += Text.back() == '{';
      }
    }
  }
}

static std::string byteConstant(unsigned B) {
  auto C = static_cast<char>(B);
  if (isPrint(C) && C != '\'' && C != '\\')
    return {'\'', C, '\''};
  return {'0', 'x', hexdigit(B / 16), hexdigit(B % 16)};
}

std::vector<std::string> byteConstants(const Bytes &Set) {
  std::vector<std::string> Result;
  for (unsigned B = 0; B != 256; ++B)
    if (Set[B])
      Result.push_back(byteConstant(B));
  return Result;
}

using Span = std::pair<unsigned, unsigned>;

/// The maximal runs of \p Set, on a circle where 0 follows 0xFF.
static std::vector<Span> spansOf(const Bytes &Set) {
  std::vector<Span> Result;
  for (unsigned Low = 0; Low != 256; ++Low) {
    if (!Set[Low] || Set[(Low + 255) % 256])
      continue;
    unsigned High = Low;
    while (Set[(High + 1) % 256])
      High = (High + 1) % 256;
    Result.emplace_back(Low, High);
  }
  return Result;
}

std::string byteSetType(const Bytes &Set) {
  // A set and its complement have as many spans; single bytes are cheaper.
  auto NumSingles = [](const Bytes &S) {
    return count_if(spansOf(S), [](Span R) { return R.first == R.second; });
  };
  bool Negated = NumSingles(~Set) > NumSingles(Set);
  std::vector<std::string> Spans;
  for (auto [Low, High] : spansOf(Negated ? ~Set : Set))
    Spans.push_back("Span<" + byteConstant(Low) +
                    (Low == High ? "" : ", " + byteConstant(High)) + ">");
  return (Negated ? "NoneOf<" : "AnyOf<") + join(Spans, ", ") + ">";
}

bool suitsVectors(const Bytes &Set) {
  return spansOf(Set).size() <= detail::MaxVectorSpans;
}

void emitArray(StringRef Head, ArrayRef<unsigned> Values, raw_ostream &OS) {
  constexpr std::size_t PerLine = 16;
  OS << Head << "[] = {";
  for (std::size_t I = 0; I != Values.size(); ++I)
    OS << (I % PerLine ? " " : "\n  ") << Values[I] << ',';
  OS << "\n};\n";
}

std::string byteTest(const Twine &Operand, Bytes Set, const Bytes &Impossible) {
  if (Set.count() == 1)
    return (Operand + " == " + byteConstants(Set).front()).str();
  Bytes Wider = Set | Impossible;
  if (Wider.all())
    return "true";
  if (spansOf(Wider).size() < spansOf(Set).size())
    Set = Wider;
  return (byteSetType(Set) + "::has(" + Operand + ")").str();
}

} // namespace llgen::direct
