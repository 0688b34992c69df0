// Runs an unpacked extension against as much of VS Code's API as it needs.
// usage: vscode.js EXTENSION SETTINGS
"use strict";

const { EventEmitter, once } = require("node:events");
const Module = require("node:module");
const path = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");

const [extension, settingsFile] = process.argv.slice(2).map((name) => path.resolve(name));
const settings = require(settingsFile), events = new EventEmitter();

/** Stands for any class, function or object that does not matter here. */
function anything(known = {}) {
  return new Proxy(function () {}, {
    get(target, key) {
      if (key in known) return known[key];
      if (key === "prototype" || typeof key === "symbol") return target[key];
      return key === "then" ? undefined : anything();
    },
    apply: () => anything(),
    construct: () => anything(),
  });
}

const event = (name) => (listener) => {
  events.on(name, listener);
  return { dispose: () => events.off(name, listener) };
};
const uriOf = (fsPath) =>
  ({ scheme: "file", fsPath, toString: () => pathToFileURL(fsPath).href });
const textDocuments = [];

const vscode = {
  version: "1.82.0",
  env: { appName: "test", language: "en" },
  Uri: anything({ parse: (uri) => uriOf(fileURLToPath(uri)), file: uriOf }),
  Diagnostic: class { constructor(_, message) { this.message = message; } },
  CancellationTokenSource: class { token = {}; cancel() {} },
  window: anything({
    tabGroups: anything({ all: [] }),
    showErrorMessage: async (message) => void events.emit("shown", message),
  }),
  workspace: anything({
    textDocuments,
    notebookDocuments: [],
    workspaceFolders: [{ name: "here", uri: uriOf(process.cwd()) }],
    getConfiguration: (section) =>
      ({ get: (key, otherwise) => settings[`${section}.${key}`] ?? otherwise }),
    onDidOpenTextDocument: event("open"),
    onDidChangeConfiguration: event("settings"),
  }),
  languages: anything({
    match: (selector, { languageId, uri }) => Number([selector].flat().some(
      ({ language, pattern }) =>
        language ? language === languageId : uri.fsPath.endsWith(path.extname(pattern)))),
    createDiagnosticCollection: () => anything({
      set(uri, [first]) { events.emit(path.basename(uri.fsPath), first?.message); },
    }),
  }),
};
const load = Module._load;
Module._load = (name, ...rest) =>
  name === "vscode" ? anything(vscode) : load(name, ...rest);

async function open(name, languageId, text) {
  const document = { uri: uriOf(path.resolve(name)), languageId, version: 1, getText: () => text };
  const diagnosed = once(events, name);
  textDocuments.push(document);
  events.emit("open", document);
  console.log(`${name}: ${await diagnosed}`);
}

async function main() {
  const { activate, deactivate } =
    require(path.join(extension, require(path.join(extension, "package.json")).main));
  await activate({ subscriptions: [] });
  await open("a.toy", "plaintext", "print 1");
  await open("g.llg", "llg", "%productions S ::= Nope ;");

  settings["llgen.languages"] = [{ files: "**/*.toy", command: ["absent-lsp"] }];
  events.on("shown", (message) => /^Cannot/.test(message) && console.log(message));
  events.emit("settings", { affectsConfiguration: (section) => section === "llgen" });
  await deactivate();
}

// The limit only turns a hang into a failure.
setTimeout(() => process.exit(1), 300000).unref();
main();
