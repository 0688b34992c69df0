//===- Railroad.cpp - Railroad diagrams -----------------------------------===//

#include "Railroad.h"
#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using llvm::formatv;

std::string dump::escapeHTML(llvm::StringRef Text) {
  std::string Result;
  llvm::raw_string_ostream OS(Result);
  llvm::printHTMLEscaped(detail::visibleText({Text.data(), Text.size()}), OS);
  return OS.str();
}

namespace {

// In pixels. The paths below turn with a radius of Bend.
constexpr int Bend = 8, Gap = 10, HalfBox = 11, Column = 8, WrapWidth = 760;

/// A drawing that the track enters at (0, 0) and leaves at (Width, Exit).
struct Figure {
  int Width = 0, Up = 0, Down = 0, Exit = 0;
  std::string SVG;

  void track(const std::string &Path) { SVG += "<path d=\"" + Path + "\"/>"; }

  void place(const Figure &Part, int X, int Y) {
    Width = std::max(Width, X + Part.Width);
    Up = std::max(Up, Part.Up - Y);
    Down = std::max(Down, Y + Part.Down);
    if (!Part.SVG.empty())
      SVG += formatv("<g transform=\"translate({0} {1})\">{2}</g>", X, Y,
                     Part.SVG);
  }

  /// The height for a track that goes under all that is drawn.
  int below(int Clearance) const {
    return std::max(Exit + 2 * Bend, Down + Gap + Clearance);
  }
};

} // namespace

static Figure box(const std::string &Text, llvm::StringRef Class,
                  const std::string &Link = "") {
  std::string Shown;
  unsigned Columns = 0;
  for (std::string_view Rest = Text; !Rest.empty();) {
    detail::Character C = detail::firstCharacter(Rest);
    Columns += detail::appendVisible(Shown, C);
    Rest.remove_prefix(C.Length);
  }
  Figure F{static_cast<int>(Columns + 2) * Column, HalfBox, HalfBox, 0, ""};
  F.SVG =
      formatv("<rect class=\"{0}\" y=\"-{1}\" width=\"{2}\" height=\"{3}\"/>"
              "<text x=\"{4}\" y=\"4\">{5}</text>",
              Class, HalfBox, F.Width, 2 * HalfBox, F.Width / 2,
              dump::escapeHTML(Shown));
  if (!Link.empty())
    F.SVG = "<a href=\"#" + dump::escapeHTML(Link) + "\">" + F.SVG + "</a>";
  return F;
}

/// Left to right, going back for a new row where one gets too wide.
static Figure sequence(llvm::ArrayRef<Figure> Parts) {
  std::vector<Figure> Rows(1);
  for (const Figure &Part : Parts) {
    if (Rows.back().Width && Rows.back().Width + Part.Width > WrapWidth)
      Rows.emplace_back();
    Figure &Row = Rows.back();
    if (Row.Width)
      Row.track(formatv("M{0} {1}h{2}", Row.Width, Row.Exit, Gap));
    Row.place(Part, Row.Width ? Row.Width + Gap : 0, Row.Exit);
    Row.Exit += Part.Exit;
  }
  Figure F = Rows.front();
  int End = F.Width;
  for (const Figure &Row : llvm::drop_begin(Rows)) {
    int Back = F.below(0), Y = Back + std::max(2 * Bend, Gap + Row.Up);
    F.track(formatv("M{0} {1}q8 0 8 8V{2}q0 8-8 8H8q-8 0-8 8V{3}q0 8 8 8", End,
                    F.Exit, Back - Bend, Y - Bend));
    F.Width = std::max(F.Width, End + Bend);
    F.place(Row, Bend, Y);
    F.Exit = Y + Row.Exit;
    End = Bend + Row.Width;
  }
  if (End != F.Width)
    F.track(formatv("M{0} {1}H{2}", End, F.Exit, F.Width));
  return F;
}

static Figure choice(llvm::ArrayRef<Figure> Parts) {
  if (Parts.size() == 1)
    return Parts.front();
  int Right = 2 * Bend;
  for (const Figure &Part : Parts)
    Right = std::max(Right, 2 * Bend + Part.Width);
  Figure F;
  F.Width = Right + 2 * Bend;
  F.Exit = Parts.front().Exit;
  F.place(Parts.front(), 2 * Bend, 0);
  F.track(formatv("M0 0h16M{0} {1}H{2}", 2 * Bend + Parts.front().Width, F.Exit,
                  F.Width));
  for (const Figure &Part : Parts.drop_front()) {
    int Y = F.below(Part.Up);
    F.place(Part, 2 * Bend, Y);
    F.track(formatv("M0 0q8 0 8 8V{0}q0 8 8 8M{1} {2}H{3}q8 0 8-8V{4}q0-8 8-8",
                    Y - Bend, 2 * Bend + Part.Width, Y + Part.Exit, Right,
                    F.Exit + Bend));
  }
  return F;
}

/// \p Body, with a way back under it that passes \p Separator.
static Figure loop(const Figure &Body, const Figure &Separator) {
  int Right = 2 * Bend + std::max(Body.Width, Separator.Width);
  Figure F;
  F.Width = Right + 2 * Bend;
  F.Exit = Body.Exit;
  F.place(Body, 2 * Bend, 0);
  int X = (F.Width - Separator.Width) / 2, Y = F.below(Separator.Up);
  F.place(Separator, X, Y);
  F.track(
      formatv("M0 0h16M{0} {1}H{2}", 2 * Bend + Body.Width, F.Exit, F.Width));
  F.track(
      formatv("M{0} {1}q8 0 8 8V{2}q0 8-8 8H{3}M{4} {5}H16q-8 0-8-8V8q0-8 8-8",
              Right, F.Exit, Y - Bend, X + Separator.Width, X, Y));
  return F;
}

static Figure terminal(const Grammar &G, TerminalId Id) {
  const Terminal &T = G.Terminals[Id];
  return T.IsLiteral ? box(T.Name, "literal")
                     : box(T.Name, "token", "t-" + T.Name);
}

/// The figures of the groups that are drawn but not yet placed.
using GroupFigures = llvm::DenseMap<const Element *, Figure>;

static Figure alternative(const Grammar &G, const Alternative &A,
                          GroupFigures &Groups) {
  std::vector<Figure> Parts;
  for (const Condition &Test : A.When)
    Parts.push_back(box(Test.keyword(), "guard"));
  for (const Element &E : A.Elements) {
    if (E.What == Element::Kind::Terminal)
      Parts.push_back(terminal(G, E.Term));
    else if (E.What == Element::Kind::Rule)
      Parts.push_back(box(G.Rules[E.Rule].Name + spellBans(E), "rule",
                          "r-" + G.Rules[E.Rule].Name));
    else if (E.What == Element::Kind::Group)
      Parts.push_back(std::move(Groups[&E]));
    else if (E.What == Element::Kind::Eof)
      Parts.push_back(box("%eof", "guard"));
    else if (E.What == Element::Kind::Gap)
      Parts.push_back(box(keywordOf(E.Test), "guard"));
  }
  if (!A.Name.empty())
    Parts.push_back(box("#" + A.Name, "guard"));
  return sequence(Parts);
}

static Figure alternatives(const Grammar &G, llvm::ArrayRef<Alternative> All,
                           GroupFigures &Groups) {
  std::vector<Figure> Parts;
  for (const Alternative &A : All)
    Parts.push_back(alternative(G, A, Groups));
  return Parts.empty() ? Figure() : choice(Parts);
}

static Figure group(const Grammar &G, const Element &E, GroupFigures &Groups) {
  using Repeat = Element::Repeat;
  Figure F = E.isWildcard() ? box(spellWildcard(G, E), "token")
                            : alternatives(G, E.Alternatives, Groups);
  if (E.Times == Repeat::Star || E.Times == Repeat::Plus)
    F = loop(F, E.Separator ? terminal(G, *E.Separator) : Figure());
  if (E.Times == Repeat::Star || E.Times == Repeat::Optional)
    F = choice({Figure(), F});
  return E.IsLazy ? sequence({box("lazy", "guard"), F}) : F;
}

/// Draws the inner groups first. These functions take too much stack to
/// recurse.
static Figure rule(const Grammar &G, const Rule &R) {
  std::vector<const Element *> OuterFirst;
  forEachElement(R.Alternatives, [&](const Element &E) {
    if (E.What == Element::Kind::Group)
      OuterFirst.push_back(&E);
  });
  GroupFigures Groups;
  for (const Element *E : llvm::reverse(OuterFirst))
    Groups.try_emplace(E, group(G, *E, Groups));
  return alternatives(G, R.Alternatives, Groups);
}

std::string dump::drawRailroad(const Grammar &G, const Rule &R) {
  Figure F = rule(G, R);
  F.track(formatv("M-12-6v12m0-6H0M{0} {1}h12m0-6v12", F.Width, F.Exit));
  return formatv("<svg width=\"{0}\" viewBox=\"-16 -{1} {0} {2}\">{3}</svg>",
                 F.Width + 4 * Bend, F.Up + Bend, F.Up + F.Down + 2 * Bend,
                 F.SVG);
}
