//===- Findings.cpp - Diagnostics and their quick fixes -------------------===//

#include "Findings.h"

#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

namespace llgen::lsp {

/// Words an edit, leaving out the blanks that only keep tokens apart.
static std::string describe(const FixIt &Fix, const Document &In) {
  const StringRef Old = In.text(Fix.Where).trim();
  const StringRef New = StringRef(Fix.Text).trim();
  if (Old == New)
    return "change the white space";
  if (Old.empty())
    return "insert " + detail::quoteText(New);
  if (New.empty())
    return "delete " + detail::quoteText(Old);
  return "replace " + detail::quoteText(Old) + " with " +
         detail::quoteText(New);
}

static std::string describe(llvm::ArrayRef<FixIt> Fixes, const Document &In) {
  constexpr std::size_t MaxParts = 4;
  std::vector<std::string> Parts;
  for (const FixIt &Fix : Fixes) {
    if (Parts.size() == MaxParts) {
      Parts.emplace_back("more");
      break;
    }
    if (std::string Part = describe(Fix, In); !llvm::is_contained(Parts, Part))
      Parts.push_back(std::move(Part));
  }
  return detail::joinPhrases(Parts, " and ");
}

static void addQuickFix(std::string Title, llvm::ArrayRef<FixIt> Fixes,
                        bool IsSure, const Document &In, Finding &To) {
  if (Fixes.empty())
    return;
  if (Title.empty())
    Title = describe(Fixes, In);
  Title.front() = llvm::toUpper(Title.front());
  json::Array Edits;
  for (const FixIt &Fix : Fixes)
    Edits.push_back(In.edit(Fix.Where, Fix.Text));
  To.Fixes.push_back({std::move(Title), std::move(Edits), IsSure});
}

/// A line of a message, for a client that cannot show a note in its own place.
static std::string describe(const Note &N, const Document &NoteIn,
                            const Diagnostic &D, const Document &In) {
  const bool IsElsewhere = &NoteIn != &In;
  if (!IsElsewhere && N.Where.Begin == D.Where.Begin)
    return "note: " + N.Message;
  const Position At = NoteIn.source().position(N.Where.Begin);
  std::string Place = std::to_string(At.Line) + ":" + std::to_string(At.Column);
  if (IsElsewhere)
    Place = llvm::sys::path::filename(NoteIn.path()).str() + ":" + Place;
  return Place + ": note: " + N.Message;
}

Finding
makeFinding(const Diagnostic &D, const Document &In, const Client &Editor,
            llvm::function_ref<const Document &(const Source &)> DocumentOf) {
  std::string Message = D.Message;
  json::Array Related;
  for (const Note &N : D.Notes) {
    const bool IsElsewhere = N.File && N.File != &In.source();
    // A front end's note may be in a source that the server does not have.
    if (IsElsewhere && !DocumentOf) {
      Message += "\nnote: " + N.Message;
      continue;
    }
    const Document &NoteIn = IsElsewhere ? DocumentOf(*N.File) : In;
    if (Editor.supports("textDocument.publishDiagnostics.relatedInformation"))
      Related.push_back(json::Object{{"location", NoteIn.location(N.Where)},
                                     {"message", jsonText(N.Message)}});
    else
      Message += "\n" + describe(N, NoteIn, D, In);
  }

  const Span Where = In.span(D.Where);
  json::Object Shown{
      {"range", Where},
      {"severity", D.Severity == Diagnostic::Level::Error ? 1 : 2},
      {"code", jsonText(D.Code)},
      {"source", "llgen"},
      {"message", jsonText(Message)}};
  if (!Related.empty())
    Shown["relatedInformation"] = std::move(Related);

  Finding Result{std::move(Shown),
                 Where,
                 D.Fixes.empty() ? Where : In.span(D.Fixes.back().Where),
                 {}};
  addQuickFix("", D.Fixes, D.IsSure, In, Result);
  for (const Suggestion &Other : D.Suggestions)
    addQuickFix(Other.Message, Other.Fixes, /*IsSure=*/false, In, Result);
  return Result;
}

Finding makeFinding(StringRef Code, StringRef Message, const Document &In,
                    const Client &Editor) {
  Diagnostic D;
  D.Code = Code.str();
  D.Message = Message.str();
  return makeFinding(D, In, Editor);
}

/// Whether \p Kind is one of \p Only, or a more specific form of one.
static bool isAmong(StringRef Kind, const json::Value &Only) {
  return llvm::any_of(itemsOf(Only), [&](const json::Value &Item) {
    auto Wanted = Item.getAsString();
    StringRef Rest = Kind;
    return Wanted && Rest.consume_front(*Wanted) &&
           (Rest.empty() || Rest.front() == '.');
  });
}

static json::Object makeAction(StringRef Title, StringRef Kind,
                               const std::string &URI, json::Array Edits) {
  return json::Object{
      {"title", jsonText(Title)},
      {"kind", Kind},
      {"edit",
       json::Object{{"changes", json::Object{{URI, std::move(Edits)}}}}}};
}

/// A missing token has an empty range that is hard to put a cursor on, so a fix
/// is offered anywhere on its lines.
static bool sharesLine(Span A, Span B) {
  return A.Start.Line <= B.End.Line && B.Start.Line <= A.End.Line;
}

Answer listCodeActions(llvm::ArrayRef<Finding> Found, const std::string &URI,
                       const json::Value &Params) {
  Span Asked;
  if (llvm::Error Malformed = readMember(Params, "range", Asked))
    return Malformed;
  const json::Value &Only = member(Params, "context.only");

  std::vector<const Finding *> Near;
  if (itemsOf(Only).empty() || isAmong("quickfix", Only))
    for (const Finding &F : Found)
      if (sharesLine(F.Where, Asked) || sharesLine(F.WhereFixed, Asked))
        Near.push_back(&F);
  auto IsAtCursor = [&](const Finding *F) {
    return !(F->Where.End < Asked.Start) && !(Asked.End < F->Where.Start);
  };
  if (llvm::any_of(Near, IsAtCursor))
    llvm::erase_if(Near, std::not_fn(IsAtCursor));

  json::Array Actions;
  for (const Finding *F : Near)
    for (const Finding::QuickFix &Fix : F->Fixes) {
      json::Object Action = makeAction(Fix.Title, "quickfix", URI, Fix.Edits);
      Action["diagnostics"] = json::Array{F->Shown};
      if (Fix.IsSure)
        Action["isPreferred"] = true;
      Actions.push_back(std::move(Action));
    }

  json::Array SureEdits;
  if (isAmong("source.fixAll", Only))
    for (const Finding &F : Found)
      if (!F.Fixes.empty() && F.Fixes.front().IsSure)
        llvm::copy(F.Fixes.front().Edits, std::back_inserter(SureEdits));
  if (!SureEdits.empty())
    Actions.push_back(makeAction("Make the fixes that are sure",
                                 "source.fixAll", URI, std::move(SureEdits)));
  return Actions;
}

} // namespace llgen::lsp
