"use strict";

const fs = require("node:fs");
const { Client, applyEdits, assert, inFolder, lsp, nameOf, test, textIn } =
  require("./client");

const REFUSED = lsp.LSPErrorCodes.RequestFailed;

/** Starts the server in a folder with some files, and opens the first. */
async function start(t, files, capabilities, ...options) {
  inFolder(files);
  const client = await Client.start(t, ["llgen-lsp", ...options], capabilities);
  await client.open(Object.keys(files)[0]);
  return client;
}

/** Each location as "file:line text". */
function brief(client, locations) {
  return locations.map(({ uri, range }) =>
    `${nameOf(uri)}:${range.start.line + 1} ` +
    textIn(client.textOf(nameOf(uri)).replace(/^\uFEFF/, ""), range));
}

const rename = (client, name, near, newName) =>
  client.ask("rename", name, near, { newName });

const CONFLICT = `%productions
S ::= A | B ;
A ::= "x" "y" ;
B ::= "x" "z" ;`;

test("diagnostics as you type, and their fixes", async (t) => {
  const good = "%productions\nList ::= Value* ;\nValue ::= integer ;\n";
  const client = await start(t, { "g.llg": good });
  assert.deepEqual(await client.codes("g.llg"), []);
  for (const [from, to, code, title] of [
    ["Value*", "Valeu*", "undefined-symbol", "Replace 'Valeu' with 'Value'"],
    ["integer ;", "integer", "missing-token", "Insert ';'"],
  ]) {
    await client.replace("g.llg", good.replace(from, to));
    const [diagnostic, ...others] = await client.diagnostics("g.llg");
    assert.deepEqual([diagnostic.code, others], [code, []]);
    const [action] = await client.actions("g.llg", diagnostic.range);
    assert.equal(action.title, title);
    await client.replace("g.llg", client.edited("g.llg", action.edit));
    assert.deepEqual(await client.codes("g.llg"), []);
  }
});

test("a conflict has its examples", async (t) => {
  const plain = await start(t, { "g.llg": CONFLICT });
  const [{ message, severity }] = await plain.diagnostics("g.llg");
  assert.equal(severity, lsp.DiagnosticSeverity.Warning);
  assert.match(message, /^FIRST\/FIRST conflict.*\n2:7: note: .*• x y\n2:11: note: .*• x z\n/);

  const related = await start(t, { "g.llg": CONFLICT },
    { textDocument: { publishDiagnostics: { relatedInformation: true } } });
  const [{ relatedInformation: [wins, loses] }] = await related.diagnostics("g.llg");
  assert.match(wins.message, /• x y$/);
  assert.deepEqual(brief(related, [wins.location, loses.location]), ["g.llg:2 A", "g.llg:2 B"]);

  const auto = await start(t, { "g.llg": CONFLICT }, {}, "--lookahead=auto");
  assert.deepEqual(await auto.codes("g.llg"), []);
});

test("hover", async (t) => {
  const text = `%token quote "\`\`\`"
%productions
S ::= A "end" | "(" Opt!("o") ")" ;
A ::= [ "a" | quote ] ;
Opt!(X) ::= X? ;`;
  const client = await start(t, { "g.llg": text });
  const hover = async (near) => (await client.ask("hover", "g.llg", near))?.contents.value;
  assert.equal(await hover("|A "),
               'A ::= [ "a" | quote ] ;\n\nFIRST:  "a" quote %empty\nFOLLOW: "end"');
  assert.equal(await hover("Op|t"),
               'Opt!(X) ::= X? ;\n\nOpt!("o")\nFIRST:  "o" %empty\nFOLLOW: ")"');
  assert.equal(await hover("quo|te ]"), '%token quote "```"');
  assert.equal(await hover("%prod|uctions"), undefined);
  await client.replace("g.llg", text + "\nBroken ::= Nope ;");
  assert.equal(await hover("|A "), 'A ::= [ "a" | quote ] ;');

  const marked = await start(t, { "g.llg": text },
    { textDocument: { hover: { contentFormat: ["markdown"] } } });
  assert.deepEqual((await marked.ask("hover", "g.llg", "quo|te")).contents,
                   { kind: "markdown", value: '````llg\n%token quote "```"\n````' });
});

// Each name ends in a digit where it is an occurrence of a thing, and each is
// spelt again with a zero where it is none.
const EVERYTHING = String.raw`%grammar Sum0
%modes inner1
%fragment digit1 /[0-9]/
%token number1 /{digit1}+(\.{digit1}{2})?/ /\{digit0}[{digit0}]/
%token "<" %push(inner1)
%token ">" %in(inner1) %pop
%skip doc1 /#.*/ %skip doc1 / /
%left "+" %right Minus1
%start Sum1
%type <Sum0> Sum1 List1!(number1)
%name Sum1 "Sum0" %value number1 "1" %cost number1 insert 2
%change "<" -> number1 %say "number0"
%productions // Sum0
Sum1 ::= Sum1 "+" Sum1 #Add1 | "-" Sum1 %prec Minus1 | Sum0=number1 { Sum0 }
       | %peek("<" ">") "<" ">" | "(" Sum1 %without(Add1) ")"
       | "[" List1!(number1) "]" | "!" %except(number1) Other!(Sum1) ;
List1!(Item1) ::= Item1 ( "," Item1 )* ;
Other!(Item0) ::= "{" Item0 "}" ;`;

test("a rename changes each occurrence, and nothing else", async (t) => {
  const text = EVERYTHING.replace(/(?<=[a-z])[01]\b/g, "");
  const client = await start(t, { "g.llg": text });
  for (const [near, name] of [
    ["%modes |inner", "inner"], ["{di|git}", "digit"], ["%token number|", "number"],
    ["|doc", "doc"], ["%prec |Minus", "Minus"], ["%start |Sum", "Sum"],
    ["|List!", "List"], ["%without(|Add", "Add"], ['"," |Item', "Item"]]) {
    const expected = EVERYTHING.replaceAll(name + "1", "New").replace(/(?<=[a-z])[01]\b/g, "");
    assert.equal(client.edited("g.llg", await rename(client, "g.llg", near, "New")), expected);
    assert.equal(textIn(text, await client.ask("prepareRename", "g.llg", near)), name);
    const count = EVERYTHING.split(name + "1").length - 1;
    assert.equal((await client.ask("documentHighlight", "g.llg", near)).length, count);
  }
});

test("a rename that would change the grammar is refused", async (t) => {
  const text = `%modes m %productions
S ::= A!(identifier) B!("x") T Missing ;
T ::= "t" ;
A!(X) ::= X T ;
B!(Y) ::= Y ;`;
  const client = await start(t, { "g.llg": text });
  for (const [near, name, message] of [
    ["|S ", "T", /'T' is in use already, at g.llg:2/], ["|T ", "X", /in use/],
    ["!(|X", "T", /in use/], ["|S ", "identifier", /in use/], ["|S ", "", /not a name/],
    ["|S ", "a b", /not a name/], ["|S ", "1a", /not a name/],
    ["|identifier", "id", /does not define/], ['"|x"', "y", /only the name/]]) {
    await assert.rejects(rename(client, "g.llg", near, name), { code: REFUSED, message });
  }
  for (const [near, name] of [["|T ", "Y"], ["!(|X", "Y"], ["|S ", "m"], ["|T ", "Missing"]]) {
    assert.notEqual(client.edited("g.llg", await rename(client, "g.llg", near, name)), text);
  }
  await client.replace("g.llg", text + " T");
  await assert.rejects(rename(client, "g.llg", "|T ", "U"), { message: /syntax error/ });
});

const FAMILY = {
  "lib/base.llg": '%productions\nStmt ::= "go" Expr ;\nExpr ::= integer | Extra ;\n',
  "one.llg": '%import "lib/base.llg"\n%productions\nStmt |= "😀" Expr ;\nExtra ::= "1" ;\n',
  "deep/two.llg": '\uFEFF%IMPORT "../lib/base.llg" %productions Extra ::= "(" Expr ")" ;\r\n',
  "alone.llg": '%productions\nExpr ::= "unrelated" ;\n',
  ".hidden/copy.llg": '%import "../lib/base.llg" %productions Extra ::= "h" Expr ;\n',
};

test("definition, references and rename cross imports", async (t) => {
  const client = await start(t, FAMILY);
  await client.open("one.llg");
  const definition = async (...at) => brief(client, await client.ask("definition", ...at));
  assert.deepEqual(await definition("one.llg", "Ex|pr"), ["lib/base.llg:3 Expr"]);
  assert.deepEqual(await definition("one.llg", "|Stmt"), ["one.llg:3 Stmt", "lib/base.llg:2 Stmt"]);
  assert.deepEqual(await definition("one.llg", "ba|se"), ["lib/base.llg:1 "]);

  const references = async (includeDeclaration) => brief(client, await client.ask(
    "references", "one.llg", "Ex|pr", { context: { includeDeclaration } }));
  const uses = ["deep/two.llg:1 Expr", "lib/base.llg:2 Expr", "one.llg:3 Expr"];
  assert.deepEqual(await references(false), uses);
  assert.deepEqual(await references(true), [...uses, "lib/base.llg:3 Expr"].sort());

  // Only base.llg joins the two rules called Extra.
  for (const [near, name] of [["|Expr", "Expr"], ["|Extra", "Extra"]]) {
    const { changes } = await rename(client, "one.llg", near, "New");
    assert.deepEqual(Object.keys(changes).map(nameOf).sort(),
                     ["deep/two.llg", "lib/base.llg", "one.llg"]);
    for (const [uri, edits] of Object.entries(changes)) {
      const text = FAMILY[nameOf(uri)].replace("\uFEFF", "");
      assert.equal(applyEdits(text, edits), text.replaceAll(name, "New"));
    }
  }
});

test("an imported file is checked as a part of its importers", async (t) => {
  const client = await start(t, FAMILY), base = "lib/base.llg";
  assert.deepEqual(await client.codes(base), []);

  // The importers are not open, and the change is not saved.
  await client.replace(base, FAMILY[base].replaceAll("Expr", "Value") + "Bad ::= Nope ;");
  assert.deepEqual(await client.codes(base), ["undefined-symbol"]);
  assert.deepEqual(await client.codes("one.llg"), ["undefined-symbol"]);
  await client.replace(base, "%grammar base " + FAMILY[base]);
  assert.match((await client.diagnostics(base))[0].message, /'Extra'/);
  assert.deepEqual(await client.codes("one.llg"), []);
});

test("an import is watched, and a cycle is an error", async (t) => {
  const client = await start(t, { "g.llg": '%import "b.llg" %productions S ::= B ;' });
  assert.deepEqual(await client.codes("g.llg"), ["bad-import"]);
  fs.writeFileSync("b.llg", '%productions B ::= "b" ;');
  assert.deepEqual(await client.codes("g.llg"), []);
  await client.open("b.llg", '%import "g.llg" %productions B ::= "b" ;');
  assert.deepEqual(await client.codes("b.llg"), ["import-cycle"]);
  await client.close("b.llg");
  assert.deepEqual([await client.codes("g.llg"), await client.codes("b.llg")], [[], []]);
});

test("completion", async (t) => {
  const client = await start(t, { "g.llg": "", "b.llg": "%token tok /t/ %productions Base ::= tok ;" });
  const words = async (marked) => {
    await client.replace("g.llg", marked.replace("|", ""));
    return (await client.labels("g.llg", marked)).filter((label) => /\w/.test(label));
  };
  const directives = await words("%to|");
  assert.ok(["%token", "%import", "%productions"].every((each) => directives.includes(each)));
  assert.ok(!directives.includes("%peek") && !directives.includes("insert"));
  const { items } = await client.ask("completion", "g.llg", "%to|");
  assert.equal(applyEdits("%to", [items.find(({ label }) => label === "%token").textEdit]), "%token");

  const head = '%import "b.llg" %modes str %left Low %productions T!(P) ::= P #One ; ';
  const names = async (marked) => (await words(head + marked)).filter((word) => word[0] !== "%");
  assert.deepEqual(await names("S ::= B|"), ["S", "Base", "T", "tok", "identifier", "integer"]);
  assert.equal((await names("U!(Q) ::= | ;"))[0], "Q");
  assert.deepEqual(await names("S ::= S %without(|) ;"), ["S", "Base", "One"]);
  assert.equal((await names("S ::= S %prec | ;"))[0], "Low");
  assert.deepEqual(await names("S ::= { a| } ;"), []);
  assert.deepEqual(await words('%modes str %token "a" %push(|'), ["str", "main"]);
});

test("outline, folding and selection", async (t) => {
  const text = '%token t /t/\n%productions\nS ::= t #One\n  | ( "a"\n    "b" ) #Two\n  ;\n';
  const client = await start(t, { "g.llg": text },
    { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } });
  const names = ({ name, children = [] }) => [name, ...children.map(names)];
  assert.deepEqual((await client.ask("documentSymbol", "g.llg")).map(names),
                   [["t"], ["S", ["One"], ["Two"]]]);
  assert.deepEqual(await client.ask("foldingRange", "g.llg"),
                   [{ startLine: 2, endLine: 4 }, { startLine: 3, endLine: 4 }]);
  const [{ parent }] = await client.ask("selectionRange", "g.llg", null,
                                        { positions: [client.positionOf("g.llg", '"|a')] });
  assert.equal(textIn(text, parent.range), '"a"\n    "b"');
});

test("every request at the end of a grammar that is being typed", async (t) => {
  const text = EVERYTHING.replace(/(?<=[a-z])[01]\b/g, "");
  const client = await start(t, { "g.llg": "" });
  for (let size = 0; size <= text.length; size += 7) {
    await client.replace("g.llg", text.slice(0, size));
    const position = { line: 99, character: 0 };
    for (const method of ["hover", "definition", "references", "completion", "documentSymbol"]) {
      assert.notEqual(await client.ask(method, "g.llg", null, { position }), undefined);
    }
  }
});

test("a buffer that has no file", async (t) => {
  const client = await start(t, { "g.llg": CONFLICT }), uri = "untitled:Untitled-1";
  await client.notify("textDocument/didOpen", { textDocument: {
    uri, languageId: "llg", version: 1, text: CONFLICT } });
  const [found] = await client.request("textDocument/definition",
    { textDocument: { uri }, position: { line: 1, character: 6 } });
  assert.deepEqual(found, { uri, range: lsp.Range.create(2, 0, 2, 1) });
  assert.equal(client.published.get(uri).diagnostics.length, 1);
});
