//===- Reference.cpp - A slow parser that follows the manual --------------===//

#include "Support/Reference.h"

#include <set>

using namespace llgen;

Reference::Verdict Reference::matches(const Condition &Test,
                                      const Sentence &Tokens,
                                      std::size_t At) const {
  for (const PeekSet &Set : Test.Window) {
    if (At == Tokens.size())
      return Verdict::NeedsMore;
    if (Tokens[At] == Invalid ||
        !peekTokens(C.Analysis, Set)[index(Tokens[At])])
      return Verdict::No;
    At += Tokens[At] != EndTerminal;
  }
  return Verdict::Yes;
}

Reference::Verdict Reference::holds(const Guard &When, const Sentence &Tokens,
                                    std::size_t At) const {
  for (const Condition &Test : When) {
    Verdict Found = matches(Test, Tokens, At);
    if (Found == Verdict::NeedsMore)
      return Found;
    if ((Found == Verdict::Yes) == Test.isNot())
      return Verdict::No;
  }
  return Verdict::Yes;
}

/// A soft keyword is tried as itself, and then as its base.
Reference::Verdict Reference::choose(const Nonterminal &N,
                                     const Sentence &Tokens, std::size_t At,
                                     const Production *&Chosen) const {
  TerminalId Next = Tokens[At];
  for (TerminalId As : {Next, C.Written.Terminals[Next].Base.value_or(Next)}) {
    if (llvm::is_contained(N.Refused, As))
      return Verdict::No;
    for (ProductionId P : N.Productions) {
      Chosen = &C.Lowered.Productions[P];
      if (Chosen->IsEof ? Next != EndTerminal
                        : !predicts(C.Analysis, As, *Chosen))
        continue;
      if (Verdict Holds = holds(Chosen->When, Tokens, At); Holds != Verdict::No)
        return Holds;
    }
  }
  return Verdict::No;
}

/// Parses until \p Goal of the tokens are consumed.
Reference::Verdict Reference::run(const Sentence &Tokens, std::size_t Goal,
                                  std::vector<Now> &Nows) const {
  std::vector<Item> Stack = {
      {Item::Kind::Terminal, index(EndTerminal)},
      {Item::Kind::Nonterminal, index(C.Written.Starts.front())}};
  for (std::size_t At = 0; At != Goal;) {
    if (Stack.empty() || Tokens[At] == Invalid)
      return Verdict::No;
    Item Top = Stack.back();
    Stack.pop_back();
    if (Top.What == Item::Kind::Now) {
      Nows.emplace_back(Top.Value, At);
    } else if (Top.isTerminal()) {
      TerminalId Next = Tokens[At++];
      if (Next != Top.terminal() &&
          C.Written.Terminals[Next].Base != Top.terminal())
        return Verdict::No;
    } else if (Top.isNonterminal()) {
      const Production *P = nullptr;
      Verdict Found =
          choose(C.Lowered.Nonterminals[Top.nonterminal()], Tokens, At, P);
      if (Found != Verdict::Yes)
        return Found;
      Stack.insert(Stack.end(), P->Items.rbegin(), P->Items.rend());
    }
  }
  return Verdict::Yes;
}

std::optional<std::vector<Reference::Now>>
Reference::parse(Sentence Tokens) const {
  Tokens.push_back(EndTerminal);
  std::vector<Now> Nows;
  if (run(Tokens, Tokens.size(), Nows) != Verdict::Yes)
    return std::nullopt;
  return Nows;
}

bool Reference::consumes(Sentence &Tokens, std::size_t Goal) const {
  std::vector<Now> Ignored;
  if (Verdict Found = run(Tokens, Goal, Ignored); Found != Verdict::NeedsMore)
    return Found == Verdict::Yes;
  Tokens.push_back(Invalid);
  bool Does = consumes(Tokens, Goal);
  for (TerminalId T : C.Written.Terminals.ids()) {
    Tokens.back() = T;
    Does = Does || consumes(Tokens, Goal);
  }
  Tokens.pop_back();
  return Does;
}

bool Reference::survives(Sentence Prefix) const {
  return consumes(Prefix, Prefix.size());
}

std::size_t Reference::numSurvived(Sentence Tokens) const {
  Tokens.push_back(EndTerminal);
  while (!survives(Tokens))
    Tokens.pop_back();
  return Tokens.size();
}

std::vector<std::string>
Reference::expectedAfter(const Sentence &Prefix) const {
  auto Fits = [&](TerminalId T) {
    Sentence Longer = Prefix;
    Longer.push_back(T);
    return T != C.Written.ErrorTerminal && survives(Longer);
  };
  std::set<std::string> Names;
  for (TerminalId T : C.Written.Terminals.ids())
    if (std::optional<TerminalId> Base = C.Written.Terminals[T].Base;
        Fits(T) && !(Base && Fits(*Base)))
      Names.emplace(C.Table.View.TerminalDisplay[index(T)]);
  return {Names.begin(), Names.end()};
}
