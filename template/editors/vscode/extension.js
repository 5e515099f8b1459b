// Starts the language's server. The language, its program and its settings are named like this package.

const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  /** @type {string} */
  const name = context.extension.packageJSON.name;
  let started = Promise.resolve();
  // One at a time, since two clients cannot both register the server's commands.
  const restart = () =>
    (started = started.then(async () => {
      await stop();
      const server = { command: program(context, name), args: ["lsp"] };
      const options = { documentSelector: [{ language: name }], synchronize: { configurationSection: name } };
      client = new LanguageClient(name, name, server, options);
      // The client tells the user why it has failed.
      await client.start().catch(() => {});
    }));
  context.subscriptions.push(
    vscode.commands.registerCommand(`${name}.restart`, restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(`${name}.server`) && restart()),
  );
  await restart();
};

exports.deactivate = stop;

async function stop() {
  // A server that has died cannot be asked to stop.
  await client?.dispose().catch(() => {});
}

/**
 * A relative path in the setting starts at the workspace's first folder.
 * @param {vscode.ExtensionContext} context
 * @param {string} name
 */
function program(context, name) {
  const chosen = vscode.workspace.getConfiguration(name).get("server", "");
  const folder = vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? "";
  return chosen ? path.resolve(folder, chosen) : context.asAbsolutePath(path.join("server", name));
}
