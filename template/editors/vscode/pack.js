// Makes NAME.vsix in the current folder, with the language's program in it.
// `npm run package` builds that program, and `npm run package -- PATH` takes the one given.

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

/** @type {{ name: string }} */
const { name } = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** @returns {string} The path of the program. */
function build() {
  const options = ["--release", "--bin", name, "--message-format=json-render-diagnostics"];
  const messages = execFileSync("cargo", ["build", ...options], {
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

// npm has left the folder in which it was called.
const program = process.argv[2] ? path.resolve(process.env.INIT_CWD ?? "", process.argv[2]) : build();
fs.mkdirSync("server", { recursive: true });
fs.copyFileSync(program, path.join("server", name + (program.endsWith(".exe") ? ".exe" : "")));

const vsce = "node_modules/@vscode/vsce/vsce";
const options = ["--allow-missing-repository", "--skip-license", "--out", `${name}.vsix`];
execFileSync(process.execPath, [vsce, "package", ...options], { stdio: "inherit" });
