//===- Methods.h - The repair methods ---------------------------*- C++ -*-===//
//
// A method looks at a machine that has refused a token and proposes edits. It
// applies nothing. Conflicts, guards and %nonassoc make the parser refuse some
// strings that the grammar derives, so each proposal is checked by a trial.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_REPAIR_METHODS_H
#define LLGEN_LIB_REPAIR_METHODS_H

#include "LeastCost/StackIndex.h"
#include "Text/Quoting.h"
#include "llgen/Repair/FMQ.h"
#include "llgen/Runtime/Detail/Machine/Causes.h"

#include <list>
#include <map>
#include <optional>
#include <set>
#include <tuple>

namespace llgen::detail {

struct Proposal {
  /// Must let the parser consume a token past the refused one's place and past
  /// the last edit, or accept, unless the edit is partial or IsBeforeError.
  Edits Changes;
  /// Best first.
  std::vector<Edits> RunnersUp = {};
  std::vector<std::string> Notes = {};
  /// By runner-up, the parts of its cost, if they are asked for.
  std::vector<std::string> Scores = {};
  /// The token that Changes mend, if its fault is that it fails a predicate.
  std::optional<Misfit> Blamed = {};
  /// Whether Changes are well ahead of the runner-up, and keep all the text.
  bool IsSure = false;
  /// Whether Changes mend a block before the error, and leave the error itself
  /// to the next repair.
  bool IsBeforeError = false;
  /// If Changes remove conflict markers, their diagnostics, and the part of
  /// Changes that makes the text around them fit together.
  std::vector<Diagnostic> Markers = {};
  std::optional<std::pair<Edit, std::vector<FixIt>>> Seam = {};
  /// What to report, if the edits alone do not say it well.
  std::string Message = {};
  /// The %change that the first edit is, if any.
  std::optional<std::uint32_t> Change = {};
  /// Changes with the blanks that the file has beside such tokens.
  /// These are the edits that are made.
  Edits Spaced = {};
};

/// All that the search for a dead end reads of a place with one stack: the
/// positions that it examines, whether more lie below, and the lexer's side.
using PlaceKey = std::tuple<std::vector<Address>, bool, TokenWriter::Key>;

/// What the methods share. It lasts from a parse's first error to its end.
class RepairContext {
public:
  explicit RepairContext(Machine &Stuck);

  Machine &machine() { return M; }
  FMQTables &fmq() { return *Costs; }
  Quoting &quoting() { return Literals; }
  /// Tables that also insert `error`, where nothing else will do and the
  /// options allow it. They judge whether a parse can still end.
  FMQTables &lenientFMQ();
  /// Makes fmq() as lenient, for the repair that ends the parse.
  void becomeLenient();

  /// An index of the stack \p Top. It is good until the next call.
  StackIndex &indexOf(Frame Top);
  /// How many frames from \p Top down are new since the last repair, up to
  /// \p Max.
  std::uint32_t countNewFrames(Frame Top, std::uint32_t Max);
  /// The start of the cheapest string that completes the sentence at the error.
  TokenString completion(std::size_t MaxTokens);

  /// The cheapest deletion from the refused token on, plus an insertion, after
  /// which the parser consumes the next token. The \p Back tokens before the
  /// refused one are deleted too.
  std::optional<Edits> leastCost(std::uint32_t Back = 0);

  /// Called once no repair keeps any of the tokens from the refused one to \p
  /// Last. If they are too many to hold, returns a partial deletion of those
  /// before \p Last. The search then goes on as the next repair.
  std::optional<Edits> deleteInPart(std::uint32_t Last);

  /// FMQ's insertion after each number of deletions up to \p MaxDeleted, where
  /// there is one that fits in stepsLeft(). They are not checked.
  std::vector<Edits> insertionCandidates(unsigned MaxDeleted);

  /// The first token that an edit may touch. One token always stands between
  /// the edits of two repairs, so that their fixes are independent, except
  /// after a partial deletion.
  std::uint32_t firstEditable() const;
  /// The same after Machine::recall().
  std::uint32_t firstRecallable() const;
  /// The first token after all earlier edits and commits.
  std::uint32_t firstUnedited() const;

  /// \p Distance tokens past the refused one, or fewer if more would mean
  /// waiting for input.
  std::uint32_t horizon(std::uint32_t Distance);

  Cost deleteCost(std::uint32_t Index);

  /// The terminals that token \p Index may be consumed as.
  TokenString readings(std::uint32_t Index);

  /// How many tokens past the refused one's place a trial of \p Changes gets,
  /// looking no further than \p Limit; Accepts if it accepts. Zero unless it
  /// also consumes a token after the last edit.
  std::uint32_t progress(const Edits &Changes, std::uint32_t Limit,
                         std::uint64_t MaxSteps);
  static constexpr std::uint32_t Accepts = ~0U;

  /// Whether the parser consumes the token after \p Changes.
  bool works(const Edits &Changes);

  /// The steps that the search for this repair may still take.
  std::uint64_t stepsLeft() const;
  /// Whether the balance has \p Steps left, whatever this repair has taken.
  bool canAfford(std::uint64_t Steps) const {
    return spent() - SearchStart + Steps <= Balance;
  }
  /// Lets this search take \p Steps more, if the balance has them.
  bool extendSearch(std::uint64_t Steps);
  /// Whether so much has been spent that only truncation is left.
  bool isExhausted() const;
  /// Counts work done outside the machine's trials.
  void charge(std::uint64_t Steps) { OwnSteps += Steps; }
  std::uint64_t ownSteps() const { return OwnSteps; }
  std::uint64_t spent() const { return OwnSteps + M.trialSteps(); }

  /// Sets the budget for the repair of the token just refused.
  void beginRepair();
  void apply(const Edits &Changes);

  /// Places that are known to be no dead ends, with the steps that it took to
  /// find out. Errors that come in thousands are mostly at a few such places.
  std::map<PlaceKey, std::uint64_t> LivePlaces;

private:
  TokenString lenientTerminals() const;
  void noteReusedFrames();
  StackIndex &nearestIndex(Frame Top);
  bool isTooFarAhead(std::uint32_t Index) const;

  Machine &M;
  std::optional<FMQTables> Costs, LenientCosts;
  Quoting Literals{M.tables()};
  /// The one that was used last comes first.
  std::list<StackIndex> Indexes;
  /// The frames numbered below this were there at the last repair.
  std::uint32_t NumOldFrames = 0;
  /// The index after the last edit, if there has been one.
  std::optional<std::uint32_t> EditedEnd;
  /// The tokens of the input that repairs have deleted, and have inserted.
  std::uint64_t NumDeleted = 0, NumInserted = 0;
  /// The fewest tokens for which this repair still tries a partial deletion.
  std::uint32_t NextPartSize = 0;
  std::uint64_t OwnSteps = 0;
  /// The steps that searches may take from this repair on.
  std::uint64_t Balance;
  /// spent() when this repair began, and when its search must end.
  std::uint64_t SearchStart = 0, SearchLimit = 0;
  /// The tokens of the input that are behind the parser.
  std::uint64_t NumPassed = 0;
  std::uint64_t NumRepairs = 0;
};

/// The edit that puts \p Inserted in place of \p NumDeleted tokens.
Edits makeEdit(std::uint32_t Index, std::uint32_t NumDeleted,
               const TokenString &Inserted, Writing How = Writing::Careful);

/// Skips to a token that starts a symbol on the stack, and inserts the symbols
/// above that one.
std::optional<Edits> repairByPanic(RepairContext &Context);

/// Inserts the cheapest string, deleting only tokens that no insertion helps.
std::optional<Edits> repairByFMQ(RepairContext &Context);

/// The best one-token edit or %change in the retry window.
std::optional<Edits> repairByBurkeFisher(RepairContext &Context);

/// The edits of each %change that start at a token in [\p From, \p To], in the
/// grammar's order and then from the last place back.
std::vector<Edits> findChanges(RepairContext &Context, std::uint32_t From,
                               std::uint32_t To);
/// The number of the first %change that makes the edit \p Made, if one does.
std::optional<std::uint32_t> changeBehind(RepairContext &Context,
                                          const Edit &Made);

/// Deletes or replaces the refused token, which is an invalid lexeme.
std::optional<Edits> repairInvalid(RepairContext &Context);

/// Tokens whose text could also be one contextual token.
struct TornToken {
  std::uint32_t First, End;
};
/// Those that have the refused token in them, the last first.
std::vector<TornToken> findTornTokens(RepairContext &Context);
/// The cheapest edit of one token before such a text, after which the parser
/// gets well past it.
std::optional<Edits> repairTornToken(RepairContext &Context);

/// Removes the merge-conflict marker that the refused token is in, if any.
std::optional<Proposal> repairConflictMarker(RepairContext &Context);

/// If \p Changes reach from the error into a marker just after it, returns a
/// repair that removes the marker's whole line.
std::optional<Proposal> widenOverConflictMarker(RepairContext &Context,
                                                const Edits &Changes);

/// Deletes the rest of the input and completes the sentence, going back as far
/// as that takes. Unless \p MustLex, the completion may be any tokens that the
/// parser accepts, whether or not a text gives them.
std::optional<Edits> repairByTruncation(RepairContext &Context, bool MustLex);

/// Returns \p Place with an insertion that the parser accepts, when it has
/// refused FMQ's insertion \p Refuted for the stack \p From. Tries the cheapest
/// strings first or, if \p Greedy, those that are nearest to done.
std::optional<Edits> searchInsertion(RepairContext &Context, const Edit &Place,
                                     const ParserStack &From,
                                     const Insertion &Refuted, bool Greedy,
                                     std::uint64_t MaxSteps);

/// Whether no text could complete the sentence from \p Place on. Conflicts,
/// guards, `error` and the lexer can all make such a place.
bool isDeadEnd(RepairContext &Context, const Prospect &Place);
/// The same, for the place before token \p Index.
bool isDeadEndAt(RepairContext &Context, std::uint32_t Index);

/// Replaces tokens by `error`, as yacc would.
class ErrorRules {
public:
  explicit ErrorRules(RepairContext &Shared) : Context(Shared) {}
  std::optional<Edits> resume();

private:
  std::optional<Frame> findAcceptor(Frame Top);
  std::optional<Edits> synchronise(std::uint32_t Index);

  RepairContext &Context;
  /// The places for which the input has no synchronising token left.
  std::set<Address> Hopeless;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_METHODS_H
