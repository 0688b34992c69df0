//===- GuardsTest.cpp - The check of %peek against a general parser -------===//

#include "Support/Earley.h"
#include "Support/RandomGrammar.h"
#include "llgen/Frontend/Frontend.h"

#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// Looks for a sentence that has "#" and then the tokens of a window.
class WindowSearch {
public:
  WindowSearch(const Grammar &G, llvm::ArrayRef<std::string> Window)
      : G(G), Reference(G), Window(Window) {}

  /// Tries every way to put up to \p Room more tokens before the "#".
  bool finds(unsigned Room) {
    return llvm::any_of(Reference.recognise(Tokens).Expected, [&](auto T) {
      Tokens.push_back(T);
      bool Found = G.Terminals[T].Name == "#"
                       ? goesOn()
                       : T != EndTerminal && Room && finds(Room - 1);
      Tokens.pop_back();
      return Found;
    });
  }

private:
  bool goesOn() const {
    Sentence Longer = Tokens;
    for (const std::string &Wanted : Window) {
      Sentence Expected = Reference.recognise(Longer).Expected;
      auto Next = llvm::find_if(Expected, [&](TerminalId T) {
        return G.Terminals[T].spelling() == Wanted;
      });
      if (Next == Expected.end())
        return false;
      Longer.push_back(*Next);
    }
    return true;
  }

  const Grammar &G;
  Earley Reference;
  llvm::ArrayRef<std::string> Window;
  Sentence Tokens;
};

/// One literal of a random grammar gets a guard. In a second grammar, "#" may
/// stand before that literal, which shows the reference where the guard is.
TEST(Guards, AreDeadJustIfNoSentenceMeetsThem) {
  unsigned NumDead = 0, NumLive = 0;
  for (unsigned Seed = 0; Seed != 300; ++Seed) {
    Random Rng(Seed);
    GrammarShape Shape;
    Shape.NumTerminals = 3;
    const std::string Text = randomCleanGrammar(Rng, Shape).Text;
    std::vector<std::size_t> Literals;
    for (std::size_t At = Text.find('"'); At != Text.npos;
         At = Text.find('"', At + 3))
      Literals.push_back(At);
    const std::size_t At = Literals[Rng.below(Literals.size())];
    auto With = [&](const std::string &Lead) {
      return Text.substr(0, At) + "( " + Lead + " " + Text.substr(At, 3) +
             " )" + Text.substr(At + 3);
    };
    std::vector<std::string> Window = {Text.substr(At, 3)};
    for (unsigned More = 1 + Rng.below(3); More; --More)
      Window.push_back(Text.substr(Literals[Rng.below(Literals.size())], 3));

    const std::string Guarded = With("%peek(" + llvm::join(Window, " ") + ")");
    SCOPED_TRACE(Guarded);
    Reporter Report;
    if (!compileText(Guarded, {}, &Report))
      continue; // A separator cannot be a group.
    bool IsDead = llvm::any_of(Report.Diagnostics, [](const Diagnostic &D) {
      return D.Code == "dead-guard";
    });
    Source Marked("marked.llg", With("\"#\"?"));
    Grammar G = readGrammar(Marked, Report).value();
    // The search cannot prove a guard dead, so it gives up early on those.
    bool IsMet = false;
    for (unsigned Room = 4; !IsMet && Room <= (IsDead ? 4 : 24); Room += 2)
      IsMet = WindowSearch(G, Window).finds(Room);
    ASSERT_EQ(IsDead, !IsMet);
    ++(IsDead ? NumDead : NumLive);
  }
  EXPECT_GT(NumDead, 50u);
  EXPECT_GT(NumLive, 30u);
}

} // namespace
