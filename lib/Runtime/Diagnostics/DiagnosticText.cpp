//===- DiagnosticText.cpp - Diagnostics for people ------------------------===//

#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include <algorithm>
#include <ostream>

namespace llgen {
namespace {

constexpr const char *BoldStyle = "\033[1m";
constexpr const char *ErrorStyle = "\033[1;31m";
constexpr const char *WarningStyle = "\033[1;35m";
constexpr const char *NoteStyle = "\033[1;36m";
constexpr const char *CaretStyle = "\033[1;32m";
constexpr const char *FixStyle = "\033[32m";

/// The part of a source line that is shown, laid out in terminal columns.
class Excerpt {
public:
  Excerpt(const Source &Src, std::uint32_t Caret) {
    Range Line = Src.lineAround(Caret);
    Shown = cut(Src.text(Line),
                std::clamp(Caret, Line.Begin, Line.End) - Line.Begin);
    Shown = {Line.Begin + Shown.Begin, Line.Begin + Shown.End};
    if (Shown.Begin > Line.Begin)
      Text = "...";
    layOut(Src.text(Shown));
    if (Shown.End < Line.End)
      Text += "...";
  }

  const std::string &text() const { return Text; }
  bool shows(std::uint32_t Offset) const {
    return Shown.Begin <= Offset && Offset <= Shown.End;
  }
  /// The column of \p Offset, or of the nearest offset that is shown.
  std::size_t column(std::uint32_t Offset) const {
    return Columns[std::clamp(Offset, Shown.Begin, Shown.End) - Shown.Begin];
  }

private:
  static constexpr unsigned MaxCharacters = 120;
  static_assert(4 * MaxCharacters < detail::ExcerptReach);
  static constexpr unsigned TabStop = 8;

  /// Grows a range from the caret, so the cost is not that of the whole line.
  static Range cut(std::string_view Line, std::uint32_t Caret) {
    Range R = {Caret, Caret};
    for (unsigned Count = 0;
         Count < MaxCharacters && (R.Begin > 0 || R.End < Line.size());) {
      if (R.End < Line.size()) {
        R.End += detail::firstCharacter(Line.substr(R.End)).Length;
        ++Count;
      }
      if (R.Begin > 0) {
        R.Begin -= lastLength(Line.substr(0, R.Begin));
        ++Count;
      }
    }
    return R;
  }

  static std::uint32_t lastLength(std::string_view Bytes) {
    for (std::uint32_t N = 2; N <= 4 && N <= Bytes.size(); ++N)
      if (detail::firstCharacter(Bytes.substr(Bytes.size() - N)).Length == N)
        return N;
    return 1;
  }

  void layOut(std::string_view Rest) {
    std::size_t Column = Text.size();
    while (!Rest.empty()) {
      detail::Character C = detail::firstCharacter(Rest);
      Rest.remove_prefix(C.Length);
      Columns.insert(Columns.end(), C.Length, Column);
      if (C.Value == '\t') {
        std::size_t Width = TabStop - Column % TabStop;
        Text.append(Width, ' ');
        Column += Width;
      } else {
        Column += detail::appendVisible(Text, C);
      }
    }
    Columns.push_back(Column);
  }

  Range Shown;
  std::string Text;
  /// By byte of Shown, and one for its end.
  std::vector<std::size_t> Columns;
};

std::string caretLine(const Excerpt &Line, Range Where,
                      const std::vector<FixIt> &Fixes) {
  std::string Marks;
  auto Draw = [&](std::size_t Begin, std::size_t End, char Mark) {
    if (Begin >= End)
      return;
    Marks.resize(std::max(Marks.size(), End), ' ');
    Marks.replace(Begin, End - Begin, End - Begin, Mark);
  };
  for (const FixIt &Fix : Fixes)
    Draw(Line.column(Fix.Where.Begin), Line.column(Fix.Where.End), '~');
  std::size_t Caret = Line.column(Where.Begin);
  Draw(Caret, Line.column(Where.End), '~');
  Draw(Caret, Caret + 1, '^');
  return Marks;
}

std::string_view trimBlanks(std::string_view Text) {
  constexpr std::string_view Blanks = " \t\r\n";
  Text.remove_prefix(std::min(Text.find_first_not_of(Blanks), Text.size()));
  return Text.substr(0, Text.find_last_not_of(Blanks) + 1);
}

/// The new text of each fix, under the place where it goes.
std::string fixLine(const Excerpt &Line, const std::vector<FixIt> &Fixes) {
  constexpr std::size_t MaxColumns = 80;
  std::string Out;
  std::size_t Column = 0;
  for (const FixIt &Fix : Fixes) {
    std::string_view Rest = trimBlanks(Fix.Text);
    if (Rest.empty() || !Line.shows(Fix.Where.Begin))
      continue;
    std::size_t Start =
        std::max(Line.column(Fix.Where.Begin), Column + !Out.empty());
    Out.append(Start - Column, ' ');
    for (Column = Start; !Rest.empty() && Column < Start + MaxColumns;) {
      detail::Character C = detail::firstCharacter(Rest);
      Column += detail::appendVisible(Out, C);
      Rest.remove_prefix(C.Length);
    }
    if (!Rest.empty())
      return Out + "...";
  }
  return Out;
}

struct MessageRenderer {
  const Source &Src;
  bool Colour;

  std::string styled(const char *Style, const std::string &Text) const {
    return Colour ? Style + Text + "\033[0m" : Text;
  }

  std::string render(const char *Style, const char *Level, Range Where,
                     const std::string &Message,
                     const std::vector<FixIt> &Fixes) const {
    Position At = Src.position(Where.Begin);
    std::string Place = detail::visibleText(Src.name());
    if (At.Line)
      Place += ':' + std::to_string(At.Line) + ':' + std::to_string(At.Column);
    std::string Out = styled(BoldStyle, Place + ": ");
    Out += styled(Style, Level);
    Out += styled(BoldStyle, detail::visibleText(Message)) + '\n';
    Excerpt Line(Src, Where.Begin);
    std::string Inserted = fixLine(Line, Fixes);
    if (!At.Line || (Line.text().empty() && Inserted.empty()))
      return Out;
    Out += Line.text() + '\n';
    Out += styled(CaretStyle, caretLine(Line, Where, Fixes)) + '\n';
    if (!Inserted.empty())
      Out += styled(FixStyle, Inserted) + '\n';
    return Out;
  }
};

} // namespace

void printDiagnostic(std::ostream &OS, const Source &Src, const Diagnostic &D,
                     bool Colour) {
  MessageRenderer Renderer{Src, Colour};
  bool IsError = D.Severity == Diagnostic::Level::Error;
  std::string Out = Renderer.render(IsError ? ErrorStyle : WarningStyle,
                                    IsError ? "error: " : "warning: ", D.Where,
                                    D.Message, D.Fixes);
  for (const Note &N : D.Notes)
    Out += MessageRenderer{N.File ? *N.File : Src, Colour}.render(
        NoteStyle, "note: ", N.Where, N.Message, {});
  // One write, because standard error is not buffered.
  OS << Out;
}

std::string applyFixes(const Source &Src,
                       const std::vector<Diagnostic> &Diagnostics) {
  std::vector<const FixIt *> Fixes;
  for (const Diagnostic &D : Diagnostics)
    for (const FixIt &Fix : D.Fixes)
      Fixes.push_back(&Fix);
  // Insertions at one place keep their order, and precede a replacement there.
  std::stable_sort(Fixes.begin(), Fixes.end(),
                   [](const FixIt *A, const FixIt *B) {
                     return std::pair(A->Where.Begin, A->Where.End) <
                            std::pair(B->Where.Begin, B->Where.End);
                   });
  std::string Out;
  std::uint32_t Done = 0;
  for (const FixIt *Fix : Fixes) {
    if (Fix->Where.Begin > Done)
      Out += Src.text({Done, Fix->Where.Begin});
    Out += Fix->Text;
    Done = std::max(Done, Fix->Where.End);
  }
  Out += Src.textFrom(Done);
  return Out;
}

} // namespace llgen
