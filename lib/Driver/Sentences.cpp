//===- Sentences.cpp - Inputs made from a grammar -------------------------===//

#include "NextTokens.h"
#include "SentenceWeights.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

/// How many candidates the parser may turn down before a search ends.
static constexpr unsigned MaxAttempts = 200;
/// The same for the search for one production, where candidates are short. In a
/// large grammar they are not cheap, so that search also has a limit on steps.
static constexpr unsigned MaxShortAttempts = 1000;
static constexpr std::uint64_t MaxSearchSteps = 1000000;
/// How often the table may force a derivation past its room, besides once for
/// each token of that room. Without a limit it might never end.
static constexpr std::uint64_t MaxOverruns = 100;

/// SplitMix64, because the standard distributions differ between libraries.
std::uint64_t SentenceMaker::below(std::uint64_t Bound) {
  std::uint64_t Z = RandomState += 0x9E3779B97F4A7C15;
  Z = (Z ^ Z >> 30) * 0xBF58476D1CE4E5B9;
  Z = (Z ^ Z >> 27) * 0x94D049BB133111EB;
  return (Z ^ Z >> 31) % Bound;
}

/// Picks a production that \p Next allows, and that weighs at most \p Room more
/// than the lightest. The more room there is, the likelier one that can fill
/// it.
std::optional<ProductionId> SentenceMaker::choose(NonterminalId Nonterminal,
                                                  Weight Room,
                                                  const NextTokens &Next) {
  std::vector<ProductionId> Fitting, Growing;
  for (ProductionId P : T.productionsOf(Nonterminal)) {
    ++NumSteps;
    if (weightOf(P) > Least[Nonterminal] + Room || weightOf(P) >= TooHeavy ||
        !Next.allowsAny(Predictors[P]))
      continue;
    if (!Room)
      return P;
    Fitting.push_back(P);
    if (Grows[T.start(P)])
      Growing.push_back(P);
  }
  if (Fitting.empty())
    return std::nullopt;
  if (!Growing.empty() && below(Room) > 2 * TokenWeight)
    return Growing[below(Growing.size())];
  return Fitting[below(Fitting.size())];
}

/// Picks among all the productions that \p Next allows, whatever the room.
std::optional<ProductionId>
SentenceMaker::chooseHeavier(NonterminalId Nonterminal, const NextTokens &Next,
                             bool Lightest) {
  std::vector<ProductionId> Allowed;
  for (ProductionId P : T.productionsOf(Nonterminal))
    if (weightOf(P) < TooHeavy && Next.allowsAny(Predictors[P]))
      Allowed.push_back(P);
  if (Allowed.empty())
    return std::nullopt;
  if (!Lightest)
    return Allowed[below(Allowed.size())];
  return *std::min_element(Allowed.begin(), Allowed.end(),
                           [&](ProductionId A, ProductionId B) {
                             return weightOf(A) < weightOf(B);
                           });
}

/// The calls that lead from the entry point to \p Production, innermost first.
/// About \p RandomTurns of them are random and the others the lightest.
std::vector<SentenceMaker::Turn>
SentenceMaker::routeTo(ProductionId Production, std::uint64_t RandomTurns) {
  std::vector<Turn> Route;
  while (Production != NoProduction) {
    const std::vector<Address> &Sites = Callers[Left[Production]];
    Address Pos = BestCaller[Left[Production]];
    if (RandomTurns && !Sites.empty() && below(2)) {
      Address Other = Sites[below(Sites.size())];
      Pos = weightThrough(Other) < TooHeavy ? Other : Pos;
      RandomTurns -= Pos != BestCaller[Left[Production]];
    }
    ++NumSteps;
    Route.push_back({Pos, Production});
    Production = Owner[Pos];
  }
  return Route;
}

/// Follows \p Route, and shares \p Room out among the calls beside it.
std::optional<SentenceMaker::Derivation>
SentenceMaker::derive(std::vector<Turn> Route, Weight Room, Steering How) {
  struct Open {
    Address Pos;
    /// The weight that the derivation should have when this production ends.
    Weight Goal;
    bool OnRoute;
  };
  Derivation D;
  NextTokens Next;
  Weight Spent = 0;
  std::uint64_t NumOverruns = 0;
  GapNeed Before = GapNeed::Any;
  auto Pick = [&](NonterminalId N, Weight Share) {
    std::optional<ProductionId> P = choose(N, Share, Next);
    // Always taking the lightest could go round the same cycle for ever.
    if (!P && ++NumOverruns <= MaxOverruns + Room / TokenWeight)
      P = chooseHeavier(N, Next, /*Lightest=*/NumOverruns == 1 || below(2));
    if (P || How == Steering::Strict)
      return P;
    Next.allowAll();
    return choose(N, Share, Next);
  };

  Address Start = T.entry(Entry);
  std::vector<Open> Stack = {{Start, Rest[Start] + Room, true}};
  for (; !Stack.empty(); ++NumSteps) {
    Open At = Stack.back();
    ++Stack.back().Pos;
    Op O = T.op(At.Pos);
    if (O.Code == OpCode::Return) {
      Stack.pop_back();
    } else if (O.Code == OpCode::Mark) {
      D.Events.push_back(T.eventOf(O.marker()));
    } else if (O.Code == OpCode::Match) {
      TokenKind Kind = O.terminal();
      if ((How == Steering::Strict && !Next.allows(Kind)) ||
          D.Tokens.size() > MaxTokens)
        return std::nullopt;
      Next.allowAll();
      Spent += weightOf(O);
      D.Events.push_back(Kind);
      if (Kind != EndKind || Before != GapNeed::Any)
        D.Tokens.push_back({Kind, std::exchange(Before, GapNeed::Any)});
    } else if (O.Code == OpCode::Call) {
      bool Routed = At.OnRoute && !Route.empty() && Route.back().Pos == At.Pos;
      Weight Share = At.Goal - std::min(At.Goal, Spent + Rest[At.Pos]);
      if (!Routed && Grows[At.Pos + 1])
        Share = below(Share + 1);
      std::optional<ProductionId> P =
          Routed ? Route.back().Production : Pick(O.callee(), Share);
      if (!P || (How != Steering::None && !Next.narrowTo(Predictors[*P])))
        return std::nullopt;
      Weight Size = Routed ? weightOf(*P) : Least[O.callee()];
      if (Routed)
        Route.pop_back();
      D.Productions.emplace_back(*P, D.Tokens.size());
      Before = Before & Needs[*P];
      Stack.push_back({T.start(*P), Spent + Size + Share, Routed});
      ++Spent;
    }
  }
  return D;
}

ParseResult SentenceMaker::parse(const Sentence &Tokens) const {
  ParseOptions Options;
  Options.Repair = RepairMethod::None;
  Options.RunActions = false;
  Options.KeepLog = true;
  Source Src("<sentence>", spell(Tokens));
  return Target.Parse(Entry, Src, Options);
}

/// Whether the lexer reads the text of \p Tokens as those tokens, with the gaps
/// that they need.
bool SentenceMaker::isReadBack(const Sentence &Tokens,
                               const ParseResult &Parsed) const {
  Source Src("<sentence>", spell(Tokens));
  std::unique_ptr<Lexer> Reader = makeTableLexer(
      T.Lex, Src, Target.Lang.Hook, asParsed(T.Lex, Parsed.Record));
  Lexeme Last{Src.start(), 0, InvalidKind};
  for (SentenceToken Each : Tokens) {
    Lexeme Before = std::exchange(Last, Reader->next());
    if (Last.Kind != Each.Kind ||
        !allows(Each.Before, gapBetween(T.Lex, Src, Before, Last)))
      return false;
  }
  return Last.Kind == EndKind || Reader->next().Kind == EndKind;
}

/// Parses the text of \p D, and notes a refusal that nothing excuses.
ParseResult SentenceMaker::check(const Derivation &D) {
  ParseResult Result = parse(D.Tokens);
  auto IsTried = [&](std::pair<ProductionId, std::size_t> Step) {
    auto [P, Position] = Step;
    return MustTry(P, Position == D.Tokens.size() ? EndKind
                                                  : D.Tokens[Position].Kind);
  };
  // A stack that passes %newline may have to yield to another.
  auto MayYield = [](SentenceToken Each) {
    return Each.Before == GapNeed::LineEnd;
  };
  if (Result.Status == ParseStatus::Stopped && MustTry && !WronglyRefused &&
      std::none_of(D.Tokens.begin(), D.Tokens.end(), MayYield) &&
      std::all_of(D.Productions.begin(), D.Productions.end(), IsTried) &&
      isReadBack(D.Tokens, Result))
    WronglyRefused = D.Tokens;
  return Result;
}

/// The lightest derivation with \p Production or, if the parser reads that one
/// otherwise, a random one near it.
std::optional<SentenceMaker::Derivation>
SentenceMaker::deriveWith(ProductionId Production) {
  NonterminalId N = Left[Production];
  if (Whole[N] >= TooHeavy ||
      Whole[N] - Least[N] + weightOf(Production) >= TooHeavy)
    return std::nullopt;
  auto Attempt = [&](std::uint64_t RandomTurns, Weight Room, Steering How) {
    std::optional<Derivation> D =
        derive(routeTo(Production, RandomTurns), Room, How);
    if (!D)
      return D;
    ParseResult Result = check(*D);
    if (Result.Status != ParseStatus::Valid ||
        Result.Record->Events != D->Events)
      D.reset();
    return D;
  };
  std::optional<Derivation> D = Attempt(0, 0, Steering::None);
  if (!D)
    D = Attempt(0, 0, Steering::Strict);
  std::uint64_t LastStep = NumSteps + MaxSearchSteps;
  for (unsigned I = 1; !D && I != MaxShortAttempts && NumSteps < LastStep;
       ++I) {
    std::uint64_t RandomTurns = below(3);
    D = Attempt(RandomTurns, below((2 + I % 32) * TokenWeight),
                Steering::Strict);
  }
  return D;
}

std::optional<Sentence> SentenceMaker::random(std::uint32_t Size) {
  if (!hasDerivation())
    return std::nullopt;
  Weight Wanted = TokenWeight * std::min(Size, MaxTokens);
  Weight Room = Wanted - std::min(Wanted, Rest[T.entry(Entry)]);
  for (unsigned I = 0; I != MaxAttempts; ++I) {
    // The parser may read a text otherwise than it was derived, and accept it.
    std::optional<Derivation> D =
        derive({}, Room + below(I + 1) * TokenWeight / 16,
               I ? Steering::Loose : Steering::None);
    if (D && check(*D).Status == ParseStatus::Valid)
      return std::move(D->Tokens);
    // A shorter one has fewer places to go wrong.
    Room -= Room / 8;
  }
  return std::nullopt;
}

std::optional<Sentence> SentenceMaker::reaching(std::uint32_t Alternative) {
  RandomState = Alternative;
  std::vector<std::pair<Weight, ProductionId>> Copies;
  for (Address Pos : Closers[Alternative])
    Copies.emplace_back(weightThrough(Pos), Owner[Pos]);
  std::sort(Copies.begin(), Copies.end());
  for (const auto &Copy : Copies)
    if (std::optional<Derivation> D = deriveWith(Copy.second))
      return std::move(D->Tokens);
  return std::nullopt;
}

std::vector<Sentence> SentenceMaker::cover(std::vector<bool> &Taken) {
  // The deepest go first, since the way to them covers others.
  auto Depth = [&](ProductionId P) {
    return Whole[Left[P]] - Least[Left[P]] + weightOf(P);
  };
  std::vector<ProductionId> Goals(T.productions().begin(),
                                  T.productions().end());
  std::stable_sort(
      Goals.begin(), Goals.end(),
      [&](ProductionId A, ProductionId B) { return Depth(A) > Depth(B); });

  std::vector<Sentence> Set;
  IndexedVector<ProductionId, bool> Covered(T.numProductions());
  for (ProductionId Goal : Goals) {
    std::optional<Derivation> D;
    if (Covered[Goal] || !(D = deriveWith(Goal)))
      continue;
    for (const auto &Step : D->Productions)
      Covered[Step.first] = true;
    markAlternatives(T, D->Events, Taken);
    Set.push_back(std::move(D->Tokens));
  }
  std::reverse(Set.begin(), Set.end());
  return Set;
}

/// Inserts, deletes or replaces a token, or swaps two neighbours.
void SentenceMaker::edit(Sentence &Tokens) {
  enum { Insert, Delete, Replace, Swap, NumWays };
  auto New = static_cast<TokenKind>(below(T.NumTerminals));
  std::uint64_t Way = Tokens.empty() ? std::uint64_t{Insert} : below(NumWays);
  auto At = Tokens.begin() +
            static_cast<std::ptrdiff_t>(below(Tokens.size() + (Way == Insert)));
  if (Way == Insert && Writable[New])
    Tokens.insert(At, {New});
  else if (Way == Replace && Writable[New])
    At->Kind = New;
  else if (Way == Swap && At != Tokens.begin())
    std::iter_swap(At - 1, At);
  else if (At != Tokens.end())
    Tokens.erase(At);
}

std::optional<Sentence> SentenceMaker::damage(const Sentence &Valid,
                                              unsigned NumEdits) {
  for (unsigned I = 0; I != MaxAttempts; ++I) {
    Sentence Tokens = Valid;
    for (unsigned E = 0; E != NumEdits; ++E)
      edit(Tokens);
    if (parse(Tokens).Status != ParseStatus::Valid)
      return Tokens;
  }
  return std::nullopt;
}

std::string SentenceMaker::spell(const Sentence &Tokens) const {
  std::vector<TokenKind> Kinds;
  std::vector<GapNeed> Gaps;
  GapNeed Last = GapNeed::Any;
  for (SentenceToken Each : Tokens) {
    if (Each.Kind == EndKind) {
      Last = Each.Before;
      continue;
    }
    Kinds.push_back(Each.Kind);
    Gaps.push_back(Each.Before);
  }
  Gaps.push_back(Last);
  return writeSentence(T, Kinds, nullptr, Gaps);
}

void markAlternatives(const Tables &T, const std::vector<std::uint32_t> &Events,
                      std::vector<bool> &Taken) {
  for (std::uint32_t Event : Events)
    if (T.isMarker(Event) && T.markerOf(Event).Kind == MarkerKind::Close)
      Taken[T.markerOf(Event).Arg] = true;
}

std::string describeAlternative(const Tables &T, std::uint32_t Alternative) {
  // Alternatives are sorted by rule, so a binary search finds the rule's first.
  std::uint32_t Rule = T.AlternativeRule[Alternative], First = 0;
  for (std::uint32_t Last = Alternative; First != Last;) {
    std::uint32_t Middle = First + (Last - First) / 2;
    if (T.AlternativeRule[Middle] == Rule)
      Last = Middle;
    else
      First = Middle + 1;
  }
  return "alternative " + std::to_string(Alternative - First + 1) + " of '" +
         std::string(T.RuleNames[Rule]) + "'";
}

} // namespace llgen::detail
