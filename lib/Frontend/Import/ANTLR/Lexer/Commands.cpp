//===- Commands.cpp - What a lexer rule does with its match ---------------===//

#include "Commands.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using llvm::StringRef;

namespace {

class CommandReader {
public:
  CommandReader(const Linked &From, Reporter &Report);

  Effect read(const WrittenRule &R);

private:
  bool check(const Command &C);
  unsigned findMode(const Snippet &Name);
  void setType(const Snippet &Name, Effect &Out);

  Reporter &Report;
  /// By name, and by number too.
  llvm::StringMap<unsigned> Modes;
  llvm::StringSet<> Tokens;
};

} // namespace

CommandReader::CommandReader(const Linked &From, Reporter &Report)
    : Report(Report) {
  for (unsigned I = 0; I <= From.Modes.size(); ++I)
    Modes[I ? From.Modes[I - 1].Text : DefaultMode] = Modes[llvm::utostr(I)] =
        I;
  for (const Snippet &Name : From.Tokens)
    Tokens.insert(Name.Text);
  for (const WrittenRule *R : From.LexerRules)
    Tokens.insert(R->Name.Text);
}

bool CommandReader::check(const Command &C) {
  const StringRef Name = C.Name.Text;
  const bool TakesArgument = Name == "type" || Name == "channel" ||
                             Name == "mode" || Name == "pushMode";
  if (!TakesArgument && Name != "skip" && Name != "more" && Name != "popMode")
    Report.error("bad-command", C.Name.Where,
                 "unknown command '" + Name +
                     "'; ANTLR has skip, more, type, channel, mode, pushMode "
                     "and popMode");
  else if (TakesArgument != C.Argument.has_value())
    Report.error("bad-command", C.Name.Where,
                 "'" + Name + "' takes " + (TakesArgument ? "an" : "no") +
                     " argument");
  else
    return true;
  return false;
}

unsigned CommandReader::findMode(const Snippet &Name) {
  if (!Modes.count(Name.Text))
    Report.error("undefined-mode", Name.Where,
                 "undefined mode '" + Name.Text + "'");
  return Modes.lookup(Name.Text);
}

void CommandReader::setType(const Snippet &Name, Effect &Out) {
  Out.What = Effect::Kind::Token;
  Out.Token = Name;
  if (Name.Text == "EOF") {
    Out.What = Effect::Kind::Skip;
    Report.warning("differs-from-antlr", Name.Where,
                   "a token cannot end the input, so this one is skipped");
  } else if (!Tokens.count(Name.Text)) {
    Report.error("undefined-symbol", Name.Where,
                 "no token is called '" + Name.Text + "'");
  }
}

/// `popMode, pushMode(M)` is one %switch.
static void addStep(std::vector<ModeStep> &Steps, ModeStep Next) {
  if (Next.What == ModeStep::Kind::Push && !Steps.empty() &&
      Steps.back().What == ModeStep::Kind::Pop)
    Steps.back() = {ModeStep::Kind::Switch, Next.Mode};
  else
    Steps.push_back(Next);
}

/// Of `skip`, `more` and `type`, the last one counts.
Effect CommandReader::read(const WrittenRule &R) {
  Effect Out;
  Out.Token = R.Name;
  Out.Mode = Modes.lookup(R.Mode);
  bool IsHidden = false;
  for (const Command &C : R.Commands) {
    if (!check(C))
      continue;
    const StringRef Name = C.Name.Text;
    if (Name == "skip" || Name == "more")
      Out.What = Name == "skip" ? Effect::Kind::Skip : Effect::Kind::More;
    else if (Name == "type")
      setType(*C.Argument, Out);
    else if (Name == "channel")
      IsHidden = C.Argument->Text != "0" &&
                 C.Argument->Text != "DEFAULT_TOKEN_CHANNEL";
    else if (Name == "popMode")
      addStep(Out.Steps, {ModeStep::Kind::Pop});
    else
      addStep(Out.Steps,
              {Name == "mode" ? ModeStep::Kind::Switch : ModeStep::Kind::Push,
               findMode(*C.Argument)});
  }
  if (IsHidden && Out.What == Effect::Kind::Token)
    Out.What = Effect::Kind::Skip;
  else if (IsHidden && Out.What == Effect::Kind::More)
    Report.warning("differs-from-antlr", R.Name.Where,
                   "this rule's channel does not pass on to the token that its "
                   "text starts; give that token's rule the channel");
  return Out;
}

std::vector<Effect> antlr::readCommands(const Linked &From, Reporter &Report) {
  CommandReader Reader(From, Report);
  std::vector<Effect> Effects;
  for (const WrittenRule *R : From.LexerRules)
    Effects.push_back(Reader.read(*R));
  return Effects;
}
