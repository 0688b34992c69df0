// Starts llgen-lsp for grammar files, and a server for each language that the
// setting llgen.languages lists.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * An item of llgen.languages, which has a grammar or a command.
 * @typedef {{files: string, grammar?: string, command?: string[]}} Language
 */

/** @type {LanguageClient[]} */
let clients = [];

/** Until a grammar is opened, a window has no use for the grammars' server. */
let hasSeenGrammar = false;

/**
 * The last change to the servers. The next one waits for it.
 * @type {Promise<void>}
 */
let pending = Promise.resolve();

/**
 * The server runs in the workspace's first folder.
 * @param {string} name
 * @param {string[]} commandLine
 * @param {import("vscode-languageclient").DocumentSelector} documentSelector
 * @returns {Promise<void>}
 */
async function start(name, [command, ...args], documentSelector) {
  const client = new LanguageClient(
    "llgen", name, { command, args }, { documentSelector });
  try {
    await client.start();
    clients.push(client);
  } catch {
    vscode.window.showErrorMessage(
      `Cannot start ${command}. Check the settings llgen.server and ` +
      "llgen.languages.");
  }
}

/** @returns {Promise<void>} */
async function stopAll() {
  const running = clients;
  clients = [];
  await Promise.allSettled(running.map((client) => client.dispose()));
}

/** @returns {Promise<void>} */
async function startAll() {
  const settings = vscode.workspace.getConfiguration("llgen");
  const server = settings.get("server", "llgen-lsp");
  /** @type {Language[]} */
  const languages = settings.get("languages", []);

  const starts = languages.map(({ files, grammar, command }) =>
    start(`llgen: ${files}`, command ?? [server, grammar ?? ""],
          [{ scheme: "file", pattern: files }]));
  if (hasSeenGrammar) {
    starts.push(start("llgen", [server], [
      { scheme: "file", language: "llg" },
      { scheme: "untitled", language: "llg" },
    ]));
  }
  await Promise.all(starts);
}

/** @returns {Promise<void>} */
function restart() {
  pending = pending.then(stopAll).then(startAll);
  return pending;
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  /** @param {vscode.TextDocument} document */
  const isGrammar = (document) => document.languageId === "llg";
  hasSeenGrammar = vscode.workspace.textDocuments.some(isGrammar);
  context.subscriptions.push(
    vscode.commands.registerCommand("llgen.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("llgen")) restart();
    }),
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (hasSeenGrammar || !isGrammar(document)) return;
      hasSeenGrammar = true;
      restart();
    }));
  return restart();
}

/** @returns {Promise<void>} */
function deactivate() {
  return pending.then(stopAll);
}

module.exports = { activate, deactivate };
