"use strict";

const { Client, TOY, assert, endOf, inFolder, lsp, test, textIn, uriOf } =
  require("./client");

const { ErrorCodes, LSPErrorCodes } = lsp;
const SERVERS = [["llgen-lsp"], TOY, ["checked-lsp", "--stdio"]];
const ORIGIN = { line: 0, character: 0 };

const framed = (body) => Buffer.concat([
  Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n`),
  Buffer.from(body)]);
const call = (members) => framed(JSON.stringify({ jsonrpc: "2.0", ...members }));
const offering = (...positionEncodings) => ({ general: { positionEncodings } });

for (const server of SERVERS) {
  test(`the life cycle of ${server.join(" ")}`, async (t) => {
    const client = new Client(t, server);
    await client.open("early", "?");
    await assert.rejects(client.ask("foldingRange", "early"),
                         { code: ErrorCodes.ServerNotInitialized });
    const hello = { processId: null, rootUri: null, capabilities: {} };
    const { capabilities, serverInfo } = await client.request("initialize", hello);
    assert.equal(serverInfo.name, server[0]);
    assert.equal(capabilities.positionEncoding, "utf-16");
    assert.equal(capabilities.textDocumentSync.change,
                 lsp.TextDocumentSyncKind.Incremental);
    await assert.rejects(client.request("initialize", hello),
                         { code: ErrorCodes.InvalidRequest });
    await assert.rejects(client.ask("foldingRange", "early"),
                         { code: ErrorCodes.InvalidParams, message: /not open/ });

    for (const method of ["textDocument/frobnicate", "$/frobnicate"]) {
      await client.notify(method, {});
      await assert.rejects(client.request(method, {}),
                           { code: ErrorCodes.MethodNotFound });
    }
    assert.equal(await client.request("shutdown"), null);
    await client.open("late", "?");
    await assert.rejects(client.ask("foldingRange", "late"),
                         { code: ErrorCodes.InvalidRequest });
    await client.notify("exit");
    assert.equal(await client.exited, 0);
    assert.deepEqual(client.received.filter(({ method }) => method), []);
  });
}

test("leaving without a shutdown", async (t) => {
  const exiting = await Client.start(t, TOY), silent = await Client.start(t, TOY);
  await exiting.notify("exit");
  silent.child.stdin.end("Content-Length: 10\r\n\r\n{");
  assert.deepEqual([await exiting.exited, await silent.exited], [1, 1]);
});

test("a closed output is trouble", async (t) => {
  const client = await Client.start(t, TOY);
  client.child.stdout.destroy();
  client.child.stdin.write(call({ id: 1, method: "shutdown" }));
  assert.equal(await client.exited, 2);
  assert.match(client.stderr, /^llgen-lsp: error: cannot write to standard output/);
});

test("each malformed message gets one error, and the server goes on", async (t) => {
  const client = await Client.start(t, TOY);
  const { ParseError, InvalidRequest, InvalidParams } = ErrorCodes;
  const method = "textDocument/completion", textDocument = { uri: uriOf("a") };
  await client.open("a", "print 1");
  for (const [bytes, code, id = null] of [
    [framed('{"id": 1,'), ParseError],
    [framed(""), ParseError],
    [framed(Buffer.from([0x22, 0xFF, 0x22])), ParseError],
    [framed("[".repeat(1000000)), ParseError],
    ["Content-Length: many\r\n\r\n{}", ParseError],
    ["Content-Length: -2\r\n\r\n{}", ParseError],
    ["Content-Type: text/plain\r\n\r\n{}", ParseError],
    ['{"no": "headers"}', ParseError],
    ["x".repeat(100000), ParseError],
    [framed("[]"), InvalidRequest],
    [framed("7"), InvalidRequest],
    [call({ id: "x" }), InvalidRequest, "x"],
    [call({ id: "x", method: 7 }), InvalidRequest, "x"],
    [call({ id: {}, method }), InvalidRequest],
    [call({ id: "x", method, jsonrpc: "1.0" }), InvalidRequest, "x"],
    [framed(" ".repeat((64 << 20) + 1)), InvalidRequest],
    [call({ id: "x", method }), InvalidParams, "x"],
    [call({ id: "x", method, params: { textDocument } }), InvalidParams, "x"],
    [call({ id: "x", method, params: {
      textDocument, position: { line: -1, character: 0 } } }), InvalidParams, "x"],
  ]) {
    client.received = [];
    client.child.stdin.write(bytes);
    assert.deepEqual(await client.codes("a"), ["missing-token"]);
    const errors = client.received.filter(({ error }) => error);
    assert.deepEqual(errors.map((reply) => [reply.error.code, reply.id]),
                     [[code, id]], String(bytes).slice(0, 80));
  }
});

test("messages may come in pieces, and with other headers", async (t) => {
  const client = await Client.start(t, TOY);
  const body = '{"jsonrpc": "2.0", "id": "é", "method": "[\\"[", "x": 1}';
  const bytes = Buffer.from(
    "Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n" +
    `content-length:${Buffer.byteLength(body)}\r\n\r\n${body}`);
  for (const byte of bytes) {
    client.child.stdin.write(Buffer.of(byte));
    await new Promise(setImmediate);
  }
  const { error } = await client.next(({ id }) => id === "é");
  assert.equal(error.code, ErrorCodes.MethodNotFound);
});

test("a request that is cancelled before its turn", async (t) => {
  const client = await Client.start(t, TOY);
  // One short write arrives whole.
  client.child.stdin.write(Buffer.concat([
    call({ id: "x", method: "shutdown" }),
    call({ method: "$/cancelRequest", params: { id: "x" } })]));
  const { error } = await client.next(({ id }) => id === "x");
  assert.equal(error.code, LSPErrorCodes.RequestCancelled);
});

test("a document of 8 MiB is read, and a longer one is not", async (t) => {
  const client = await Client.start(t, TOY);
  await client.open("big", "print 1".padStart(8 << 20));
  assert.deepEqual(await client.codes("big"), ["missing-token"]);
  await client.change("big", [{ range: { start: ORIGIN, end: ORIGIN }, text: "\n" }]);
  assert.deepEqual(await client.codes("big"), ["too-large"]);
  await assert.rejects(client.ask("documentSymbol", "big"),
                       { code: LSPErrorCodes.RequestFailed, message: /8 MiB/ });
  await client.change("big", [
    { range: { start: ORIGIN, end: { line: 1, character: 9 } }, text: "" }]);
  assert.deepEqual(await client.codes("big"), ["missing-token"]);
});

test("after a malformed edit, nothing is said of the stale text", async (t) => {
  const client = await Client.start(t, TOY);
  await client.open("a", "print 1");
  await client.change("a", [{ range: { start: ORIGIN }, text: "x" }]);
  assert.deepEqual(await client.codes("a"), ["trouble"]);
  const { params } = await client.next(({ method }) => method === "window/logMessage");
  assert.match(params.message, /didChange: 'range'/);
  await client.replace("a", "print 1;");
  assert.deepEqual(await client.codes("a"), []);
});

test("diagnostics have a version, and go when the document does", async (t) => {
  const client = await Client.start(t, TOY);
  await client.open("a", "print 1");
  const published = ({ method }) => method === "textDocument/publishDiagnostics";
  assert.equal((await client.next(published)).params.version, 1);
  await client.replace("a", "print 2");
  assert.equal((await client.next(published)).params.version, 2);
  await client.close("a");
  assert.deepEqual((await client.next(published)).params,
                   { uri: uriOf("a"), diagnostics: [] });
});

test("the first known encoding that is offered is taken", async (t) => {
  const client = await Client.start(t, TOY, offering("ebcdic", "utf-8", "utf-16"));
  assert.equal(client.capabilities.positionEncoding, "utf-8");
});

for (const [encoding, column] of [["utf-8", 18], ["utf-16", 13], ["utf-32", 12]]) {
  test(`positions in ${encoding}`, async (t) => {
    const client = await Client.start(t, TOY, offering(encoding));
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      const text = ['print "😀";', 'print "é😀€" 1;', "/* 😀", "😀 */"].join(lineEnd);
      await client.open("a", text);
      const [{ range }] = await client.diagnostics("a");
      const { edit } = (await client.actions("a", range)).find(
        ({ title }) => /^Insert '\+'/.test(title));
      assert.match(client.edited("a", edit), /"é😀€" ?\+ ?1;/);
      assert.deepEqual(await client.colours("a"), [
        "print keyword", '"😀" string', "print keyword", '"é😀€" string',
        "1 number", "/* 😀 comment", "😀 */ comment"]);
      const [selected] = await client.ask("selectionRange", "a", null,
        { positions: [client.positionOf("a", "|1")] });
      assert.deepEqual(selected.range.start, { line: 1, character: column });
    }

    await client.open("marked", "\uFEFFlet x = 1;");
    assert.equal((await client.colours("marked"))[0], "let keyword");
  });

  // The outline gives back each word of the server's text, with its place.
  test(`random incremental edits in ${encoding}`, async (t) => {
    inFolder({ "words.llg": "%token word /[^ \\r\\n]+/ %skip /[ \\r\\n]/ " +
                            "%productions Words ::= Word* ; Word ::= name=word ;" });
    const client = await Client.start(t, ["llgen-lsp", "words.llg"], offering(encoding));
    let seed = 1, text = "";
    const below = (limit) => (seed = seed * 48271 % 2147483647) % limit;
    const PIECES = ["a", "b", "é", "€", "😀", " ", "\n", "\r", "\r\n"];
    await client.open("a", text);
    for (let round = 0; round < 150; ++round) {
      const changes = Array.from({ length: 1 + below(4) }, () => {
        const units = text.match(/\r\n|[^]/gu) ?? [];
        const from = below(units.length + 1), to = from + below(3);
        const before = units.slice(0, from).join("");
        const through = units.slice(0, to).join("");
        const added = Array.from({ length: below(4) }, () => PIECES[below(9)]).join("");
        text = before + added + text.slice(through.length);
        return { text: added, range: { start: endOf(before, encoding),
                                       end: endOf(through, encoding) } };
      });
      await client.change("a", changes);
      const symbols = await client.ask("documentSymbol", "a");
      assert.deepEqual(symbols.map(({ name }) => name), text.match(/[^ \r\n]+/g) ?? []);
      for (const { name, location } of symbols) {
        assert.equal(textIn(text, location.range, encoding), name);
      }
    }
  });
}

test("a position past the end of a line, or of the text, is that end", async (t) => {
  const client = await Client.start(t, TOY);
  await client.open("a", "print 1\r\nprint 2");
  const at = (line, character) =>
    ({ start: { line, character }, end: { line, character } });
  await client.change("a", [{ range: at(2 ** 31 - 1, 0), text: ";" },
                            { range: at(0, 99), text: "; // done" }]);
  assert.deepEqual(await client.codes("a"), []);
  client.texts.set("a", "print 1; // done\r\nprint 2;");
  assert.equal((await client.colours("a"))[2], "// done comment");
});
