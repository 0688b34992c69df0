"use strict";

const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { Client, TOY, applyEdits, assert, endOf, inFolder, lsp, test, textIn } =
  require("./client");

const shipped = (name) => ["llgen-lsp", `${process.argv[2]}/${name}/${name}.llg`];
const NESTED = {
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
const shown = ({ method }) => method === "window/showMessage";

/** Completes at the `|` in a text. */
async function completions(client, marked) {
  await client.open("a", marked.replace("|", ""));
  return client.labels("a", marked);
}

async function folds(client, lines) {
  await client.open("a", lines.join("\n"));
  return (await client.ask("foldingRange", "a")).map(
    ({ startLine, endLine, kind }) => `${startLine}-${endLine} ${kind ?? ""}`.trim());
}

test("diagnostics and fixes are those of llgen-parse", async (t) => {
  const client = await Client.start(t, TOY);
  const seen = new Set();
  for (const text of [
    "let x = 1\nprint x;\n", "let x = (1 + 2;\n", "prnt 1;\n", "print a b;\n",
    "let = 2;\n", 'print "open;\nfn f( {}\n', "fn f(a b) {\n  print a\n"]) {
    const parse = (option) => spawnSync(
      "llgen-parse", [TOY[1], "-", option], { input: text, encoding: "utf8" });
    const expected = JSON.parse(parse("--diagnostics=json").stderr);
    await client.open("a", text);
    const found = await client.diagnostics("a");
    assert.equal(found.length, expected.length);

    const chosen = [];
    for (const [i, diagnostic] of found.entries()) {
      const { code, message, range, sure, suggestions } = expected[i];
      assert.deepEqual(
        [diagnostic.code, diagnostic.message.split("\n")[0], diagnostic.range.start],
        [code, message, endOf(text.slice(0, range.begin.offset))]);
      const actions = (await client.actions("a", diagnostic.range)).filter(
        ({ diagnostics }) => diagnostics[0].message === diagnostic.message);
      assert.deepEqual(actions.map(({ isPreferred }) => isPreferred ?? false),
                       [sure, ...suggestions.map(() => false)]);
      assert.deepEqual(actions.slice(1).map(({ title }) => title.toLowerCase()),
                       suggestions.map((other) => other.message));
      chosen.push(...Object.values(actions[0].edit.changes)[0]);
      seen.add(sure ? "sure" : "unsure").add(suggestions.length && "runners-up");
    }
    assert.equal(applyEdits(text, chosen), parse("--fix").stdout);
    const [all] = await client.actions("a", found[0].range, ["source"]);
    assert.equal(all ? client.edited("a", all.edit) : text, parse("--fix=sure").stdout);
  }
  for (const kind of ["unsure", "runners-up"]) assert.ok(seen.has(kind), kind);
});

test("a fix is offered on the whole of its line, and on no other", async (t) => {
  const client = await Client.start(t, TOY);
  await client.open("a", "print 1;\nlet x = 1\nprint x;\n");
  const titles = async (line, only) => (await client.actions(
    "a", lsp.Range.create(line, 0, line, 0), only)).map(({ title }) => title);
  assert.equal((await titles(1))[0], "Insert ';'");
  assert.deepEqual(await titles(0), []);
  assert.deepEqual(await titles(1, ["refactor"]), []);
});

test("completion is the expected set", async (t) => {
  const client = await Client.start(t, TOY);
  for (const [marked, expected] of [
    ["|", "let print fn"],
    ["print 1;|", "let print fn"],
    ["fn f() { pr| }", "let print fn }"],
    ["let x |", "="],
    ["print (1 |", "+ )"],
    ["let abc = 1; print ab|;", "( abc"],
    ["let x = 1\nprint x + ;\nprint 1 |;", "; +"],
    ["print 1; // a |\n", ""],
    ["print 1; /* a | */", ""],
    ['print "a |";', ""],
  ]) {
    assert.deepEqual((await completions(client, marked)).sort(),
                     expected.split(" ").filter(Boolean).sort(), marked);
  }
  await client.open("a", "print 1; pri");
  const { items } = await client.ask("completion", "a", "; pri|");
  const { textEdit } = items.find(({ label }) => label === "print");
  assert.equal(applyEdits("print 1; pri", [textEdit]), "print 1; print");
});

test("completion tells apart tokens with one name, and follows guards", async (t) => {
  inFolder({ "g.llg": `%name "+" "an operator" %name "-" "an operator"
    %soft identifier "async" %productions
    S ::= "a" "+" | "b" "-" | %peek("c" "@end") "c" "@end" | "c" "d"
        | "e" identifier | "async" ;` });
  const client = await Client.start(t, ["llgen-lsp", "g.llg"]);
  assert.deepEqual(await completions(client, "a |"), ["+"]);
  assert.deepEqual(await completions(client, "c @e|"), ["@end", "d"]);
  assert.deepEqual(await completions(client, "e |"), ["async"]);
});

test("a language with layout", async (t) => {
  const client = await Client.start(t, shipped("python"));
  const inBlock = await completions(client, "if x:\n    |");
  assert.ok(inBlock.includes("while") && !inBlock.includes("else"));
  assert.ok((await completions(client, "if x:\n    pass\nel|")).includes("else"));
  assert.deepEqual(
    await folds(client, ["def f():", "    if x:", "        a", "    b", "", "c", "d"]),
    ["0-3", "1-2"]);
  await client.open("a", "match = 1\nmatch match:\n  case 1: pass\n");
  assert.deepEqual((await client.colours("a")).filter((each) => /^match/.test(each)),
                   ["match variable", "match keyword", "match variable"]);
});

test("semantic tokens", async (t) => {
  inFolder({ "g.llg": `%skip /\\s+/ /#.*/ %skip doc /!.*/ %skip macro /@.*/
    %token text /'[^']*'/ %productions File ::= ( Class | Use )* ;
    Class ::= "class" name=identifier ":" type=identifier "{" FieldDef* "}" ;
    FieldDef ::= name=identifier ;
    Use ::= identifier "+=" ( integer | text ) ";" ;` });
  const client = await Client.start(t, ["llgen-lsp", "g.llg"]);
  await client.open("a", "! Doc\nclass A : B { c } # d\n@e\nf += 1 2;\ng += 'h\ni'");
  assert.deepEqual(await client.colours("a"), [
    "! Doc comment documentation", "class keyword", "A class declaration", "B type",
    "c property declaration", "# d comment", "@e macro", "f variable", "+= operator",
    "1 number", "2 number", "g variable", "+= operator", "'h string", "i' string"]);
  assert.deepEqual(await client.colours("a", lsp.Range.create(2, 0, 3, 1)),
                   ["@e macro", "f variable"]);
});

test("folding", async (t) => {
  const client = await Client.start(t, TOY);
  assert.deepEqual(await folds(client, [
    "// a", "// b", "fn f() {", "  print 1; // c", "  // d", "  fn g() {",
    "    print 2;", "    print 3; }", "}", "/* e", "*/", "print 4;", "fn h() {",
    "  print 5;", "", ""]), ["0-1 comment", "2-7", "5-7", "9-10 comment", "12-13"]);
});

test("selection", async (t) => {
  const client = await Client.start(t, TOY), text = "print 1;\nprint (ab+2) + 3;\n";
  await client.open("a", text);
  const [first, second] = await client.ask("selectionRange", "a", null, {
    positions: ["ab|+", "\n|print ("].map((near) => client.positionOf("a", near)) });
  const levels = (at) => at ? [textIn(text, at.range), ...levels(at.parent)] : [];
  assert.deepEqual(levels(first), [
    "ab", "ab+2", "(ab+2)", "(ab+2) + 3", "print (ab+2) + 3;", text.trim(), text]);
  assert.equal(levels(second)[0], "print");
});

test("the outline", async (t) => {
  const text = "fn f(a) { let x = 1; fn g() {} }\nlet = 2;\nlet y = 3";
  const nested = await Client.start(t, TOY, NESTED), flat = await Client.start(t, TOY);
  await nested.open("a", text);
  const { Function, Variable } = lsp.SymbolKind;
  const brief = ({ name, kind, range, selectionRange, children = [] }) => {
    assert.equal(textIn(text, selectionRange), name);
    return [kind, textIn(text, range), ...children.map(brief)];
  };
  assert.deepEqual((await nested.ask("documentSymbol", "a")).map(brief), [
    [Function, text.split("\n")[0], [Variable, "let x = 1;"], [Function, "fn g() {}"]],
    [Variable, "let y = 3"]]);
  await flat.open("a", text);
  assert.deepEqual((await flat.ask("documentSymbol", "a")).map(({ name }) => name),
                   ["f", "x", "g", "y"]);
});

test("deep nesting and floods of errors are cut short", async (t) => {
  const client = await Client.start(t, TOY, NESTED), depth = 5000;
  await client.open("a", "fn f() {\n".repeat(depth) + "}\n".repeat(depth));
  let levels = 0, [symbol] = await client.ask("documentSymbol", "a");
  for (; symbol; symbol = symbol.children?.[0]) ++levels;
  assert.equal(levels, 25);
  let [range] = await client.ask("selectionRange", "a", null,
                                 { positions: [{ line: depth, character: 0 }] });
  for (levels = 0; range; range = range.parent) ++levels;
  assert.equal(levels, 50);
  assert.equal((await client.ask("foldingRange", "a")).length, depth - 1);

  await client.replace("a", "print 1\nprint 2;\nprint 3;\n".repeat(1010));
  assert.equal((await client.diagnostics("a")).length, 1000);
});

test("the grammar is loaded again, and the last good one stays", async (t) => {
  const main = '%import "lib/base.llg" %productions ';
  inFolder({ "g.llg": main + 'S |= "b" ;', "lib/base.llg": '%productions S ::= "a" ;' });
  const client = await Client.start(t, ["llgen-lsp", "g.llg"],
    { workspace: { semanticTokens: { refreshSupport: true } } });
  await client.open("a", "c");
  assert.equal((await client.diagnostics("a")).length, 1);

  // The client says nothing of this change.
  fs.writeFileSync("new", '%productions S ::= "a" | "c" ;');
  fs.renameSync("new", "lib/base.llg");
  await client.next(({ method }) => method === "workspace/semanticTokens/refresh");
  await client.next(({ params }) => params?.diagnostics?.length === 0);

  for (const [breakIt, complaint] of [
    [() => fs.writeFileSync("g.llg", main + "S |= Nope ;"), /^g.llg:1:42: undefined/],
    [() => fs.writeFileSync("g.llg", main + 'S |= %now {} "d" ;'), /LSP in llgen_add/],
    [() => fs.unlinkSync("g.llg"), /^cannot read 'g.llg'/],
    [() => fs.writeFileSync("g.llg", '%model "m" %productions S ::= "z" ;'), /'m'/],
  ]) {
    breakIt();
    assert.deepEqual(await client.diagnostics("a"), []);
    const { params } = await client.next(
      (message) => shown(message) && complaint.test(message.params.message));
    assert.match(params.message, /last good grammar/);
  }
  fs.writeFileSync("m", "llgen-model 1\nend\t0\n");
  assert.deepEqual(await client.labels("a", "|c"), ["z"]);
  await client.next((message) => shown(message) && /is loaded/.test(message.params.message));
});

test("a grammar that has an error from the start", async (t) => {
  inFolder({ "g.llg": '%import "later.llg"' });
  const client = await Client.start(t, ["llgen-lsp", "g.llg"]);
  await client.open("a", "b");
  assert.equal((await client.next(shown)).params.type, lsp.MessageType.Error);
  assert.equal(await client.ask("documentSymbol", "a"), null);
  fs.writeFileSync("later.llg", '%productions S ::= "a" ;');
  assert.equal((await client.diagnostics("a")).length, 1);
});
