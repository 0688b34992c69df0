// A client for the tests, on Microsoft's implementation of the protocol.
"use strict";

const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");
const lsp = require("vscode-languageserver-protocol/node");

const TOY = ["llgen-lsp", path.join(__dirname, "toy.llg")];
const uriOf = (name) => pathToFileURL(name).href;
const nameOf = (uri) => path.relative(".", fileURLToPath(uri));
const LINE_END = /\r\n|\r|\n/;

const WIDTHS = {
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-16": (text) => text.length,
  "utf-32": (text) => [...text].length,
};

/** The position at the end of a text, by the protocol's definition. */
function endOf(text, encoding = "utf-16") {
  const lines = text.split(LINE_END);
  return { line: lines.length - 1, character: WIDTHS[encoding](lines.at(-1)) };
}

/** The index in a text of a position. */
function indexOf(text, { line, character }, encoding = "utf-16") {
  const parts = text.split(/(\r\n|\r|\n)/);
  let before = "";
  for (const each of parts[2 * line]) {
    if (WIDTHS[encoding](before) < character) before += each;
  }
  assert.equal(WIDTHS[encoding](before), character, "a place in the line");
  return parts.slice(0, 2 * line).join("").length + before.length;
}

function textIn(text, { start, end }, encoding) {
  return text.slice(indexOf(text, start, encoding), indexOf(text, end, encoding));
}

function applyEdits(text, edits, encoding) {
  let result = "", done = 0;
  for (const { range, newText } of edits) {
    const start = indexOf(text, range.start, encoding);
    assert.ok(start >= done, "edits are in order and apart");
    result += text.slice(done, start) + newText;
    done = indexOf(text, range.end, encoding);
  }
  return result + text.slice(done);
}

/** Writes files, by path, into a new folder that becomes the current one. */
const home = process.cwd();
function inFolder(files) {
  process.chdir(fs.mkdtempSync(path.join(home, "my files é ")));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(name), { recursive: true });
    fs.writeFileSync(name, text);
  }
}

class Client {
  /** Starts a server, which is ended after the test `t`. */
  constructor(t, [command, ...args]) {
    this.child = spawn(command, args);
    this.exited = once(this.child, "close").then(([code]) => code);
    this.stderr = "";
    this.child.stderr.on("data", (bytes) => (this.stderr += bytes));
    this.texts = new Map();
    this.version = 0;
    /** All that the server has sent, in order. */
    this.received = [];
    this.published = new Map();
    this.wake = () => {};

    const reader = new lsp.StreamMessageReader(this.child.stdout);
    const listen = reader.listen.bind(reader);
    reader.listen = (pass) => listen((message) => {
      this.received.push(message);
      if (message.method === "textDocument/publishDiagnostics") {
        this.published.set(message.params.uri, message.params);
      }
      this.wake();
      pass(message);
    });
    this.connection = lsp.createProtocolConnection(
      reader, new lsp.StreamMessageWriter(this.child.stdin));
    this.connection.onRequest("workspace/semanticTokens/refresh", () => null);
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
    t.after(() => this.child.stdin.end());
  }

  static async start(t, command, capabilities = {}) {
    const client = new Client(t, command);
    const result = await client.request("initialize", {
      processId: null, rootUri: uriOf("."), capabilities });
    client.capabilities = result.capabilities;
    await client.notify("initialized", {});
    return client;
  }

  request(...call) { return this.connection.sendRequest(...call); }
  notify(...call) { return this.connection.sendNotification(...call); }

  /** Sends a request about a document. A `|` in `near` marks a position. */
  ask(method, name, near, params = {}) {
    if (near) params = { ...params, position: this.positionOf(name, near) };
    return this.request("textDocument/" + method,
                        { textDocument: { uri: uriOf(name) }, ...params });
  }

  textOf(name) { return this.texts.get(name) ?? fs.readFileSync(name, "utf8"); }

  positionOf(name, near) {
    const text = this.textOf(name), at = text.indexOf(near.replace("|", ""));
    assert.ok(at >= 0, `${name} has ${near}`);
    return endOf(text.slice(0, at + near.indexOf("|")),
                 this.capabilities.positionEncoding);
  }

  async open(name, text = this.textOf(name)) {
    this.texts.set(name, text);
    await this.notify("textDocument/didOpen", { textDocument: {
      uri: uriOf(name), languageId: "any", version: ++this.version, text } });
  }

  async close(name) {
    this.texts.delete(name);
    await this.notify("textDocument/didClose",
                      { textDocument: { uri: uriOf(name) } });
  }

  change(name, contentChanges) {
    return this.notify("textDocument/didChange", {
      textDocument: { uri: uriOf(name), version: ++this.version },
      contentChanges });
  }

  replace(name, text) {
    this.texts.set(name, text);
    return this.change(name, [{ text }]);
  }

  /** The server publishes before it answers, so nothing here needs a timer. */
  async diagnostics(name) {
    const [open] = this.texts.keys();
    await this.ask("foldingRange", open).catch((error) =>
      assert.equal(error.code, lsp.LSPErrorCodes.RequestFailed));
    return this.published.get(uriOf(name))?.diagnostics ?? [];
  }

  async codes(name) {
    return (await this.diagnostics(name)).map(({ code }) => code);
  }

  actions(name, range, only) {
    return this.ask("codeAction", name, null,
                    { range, context: { diagnostics: [], only } });
  }

  /** The text after a workspace edit. */
  edited(name, { changes }) {
    return applyEdits(this.textOf(name), changes[uriOf(name)] ?? [],
                      this.capabilities.positionEncoding);
  }

  async labels(name, near) {
    const { items } = await this.ask("completion", name, near);
    return items.map(({ label }) => label);
  }

  /** Waits for a message that `matches`, and forgets all up to it. */
  async next(matches) {
    for (;;) {
      const at = this.received.findIndex(matches);
      if (at >= 0) return this.received.splice(0, at + 1).pop();
      await new Promise((resolve) => (this.wake = resolve));
    }
  }

  /** Each semantic token as "text type modifier...". */
  async colours(name, range) {
    const { legend } = this.capabilities.semanticTokensProvider;
    const { data } = await this.ask(
      range ? "semanticTokens/range" : "semanticTokens/full", name, null,
      { range });
    const found = [];
    for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
      line += data[i];
      character = (data[i] ? 0 : character) + data[i + 1];
      const where = { start: { line, character },
                      end: { line, character: character + data[i + 2] } };
      found.push([
        textIn(this.textOf(name), where, this.capabilities.positionEncoding),
        legend.tokenTypes[data[i + 3]],
        ...legend.tokenModifiers.filter((_, bit) => data[i + 4] >> bit & 1),
      ].join(" "));
    }
    return found;
  }
}

// The limit only turns a hang into a failure.
const test = (name, body) =>
  require("node:test")(name, { timeout: 300000 }, body);

module.exports = { Client, TOY, applyEdits, assert, endOf, inFolder, lsp,
                   nameOf, test, textIn, uriOf };
