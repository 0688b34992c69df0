"use strict";

const { Client, assert, lsp, test, textIn } = require("./client");

const SERVER = [process.argv[2] ?? "checked-lsp"];
const RELATED = { textDocument: { publishDiagnostics: { relatedInformation: true } } };

test("the check's diagnostics come with the parser's, and no action runs", async (t) => {
  const client = await Client.start(t, SERVER, RELATED);
  const text = "let a;\nuse b;\nlet c\nlet a;\n";
  await client.open("a", text);
  const [unknown, missing, twice, ...others] = await client.diagnostics("a");
  assert.deepEqual([unknown.code, missing.code, twice.code, others],
                   ["unknown-name", "missing-token", "declared-twice", []]);
  assert.equal(textIn(text, unknown.range), "b");
  assert.equal(twice.severity, lsp.DiagnosticSeverity.Warning);
  assert.deepEqual(twice.relatedInformation[0].location.range, lsp.Range.create(0, 4, 0, 5));

  const [{ title, edit, isPreferred }] = await client.actions("a", unknown.range);
  assert.deepEqual([title, isPreferred], ["Insert 'let b;'", true]);
  const [all] = await client.actions("a", unknown.range, ["source.fixAll"]);
  assert.match(client.edited("a", all.edit), /^let b;\nlet a;/);
  await client.replace("a", client.edited("a", edit));
  assert.deepEqual(await client.codes("a"), ["missing-token", "declared-twice"]);

  client.child.stdin.end();
  await client.exited;
  assert.match(client.stderr, /declared\n[^]*checking\n/);
});

test("completion heeds the grammar's predicates", async (t) => {
  const client = await Client.start(t, SERVER);
  await client.open("a", "loud !\nsoft ?");
  assert.deepEqual(await client.labels("a", "loud |"), ["!"]);
  assert.deepEqual(await client.labels("a", "soft |"), ["?"]);
});

test("the server goes on after an exception", async (t) => {
  const client = await Client.start(t, SERVER);
  await client.open("a", "use fire;");
  const [{ code, message }] = await client.diagnostics("a");
  assert.deepEqual([code, message], ["trouble", "the front end threw an exception: on fire"]);
  await client.replace("a", "let fire; use fire;");
  assert.deepEqual(await client.codes("a"), []);
});
