/** The commands that work on a whole project. */

import { existsSync } from "node:fs";
import { cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Outcome } from "./child";
import { type Cli, complaint, succeeded } from "./cli";
import { plainText } from "./messages";
import { chooseProject, CONFIGURATION } from "./projects";

const SAMPLE_PAGE = "docs/fr/harvest.md";
const LANGUAGE_QUESTIONS = {
  "--from": "The language that you translate from, as a tag such as en",
  "--to": "The language that you translate into, as a tag such as fr or pt-BR",
};

export async function init(cli: Cli): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const folder = folders.length > 1 ? await vscode.window.showWorkspaceFolderPick() : folders[0];
  if (folders.length === 0) {
    void vscode.window.showInformationMessage("Open the folder with your documents first.");
  }
  if (folder === undefined) {
    return;
  }
  const file = vscode.Uri.joinPath(folder.uri, CONFIGURATION);
  if (
    existsSync(file.fsPath) ||
    succeeded(
      await askingForLanguages(cli, "Looking at the documents", ["init"], folder.uri.fsPath),
    )
  ) {
    await vscode.window.showTextDocument(file);
  }
}

export async function importTranslations(cli: Cli): Promise<void> {
  const root = await chooseProject();
  if (root === undefined) {
    return;
  }
  const files = await vscode.window.showOpenDialog({
    title: "Import TMX, XLIFF, PO, TBX, TSV or CSV into the memory",
    defaultUri: vscode.Uri.file(root),
    canSelectMany: true,
  });
  if (files?.length) {
    const args = ["import", ...files.map((file) => file.fsPath)];
    const outcome = await askingForLanguages(cli, "Importing", args, root);
    if (succeeded(outcome)) {
      void vscode.window.showInformationMessage(plainText(outcome.output.join(" ")));
    }
  }
}

export async function openReport(cli: Cli): Promise<void> {
  const root = await chooseProject();
  if (root === undefined) {
    return;
  }
  const folder = await mkdtemp(path.join(tmpdir(), "enface-"));
  try {
    const file = path.join(folder, "report.html");
    if (succeeded(await cli.watch("Making the report", ["log", "report", "-o", file], root))) {
      const { webview } = vscode.window.createWebviewPanel(
        "enface.report",
        `Keystrokes in ${path.basename(root)}`,
        vscode.ViewColumn.Active,
        { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] },
      );
      webview.html = await readFile(file, "utf8");
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** What the user has changed in their copy is kept. */
export async function openSample(context: vscode.ExtensionContext): Promise<void> {
  const folder = sampleFolder(context);
  await cp(context.asAbsolutePath("dist/sample"), folder.fsPath, { recursive: true, force: false });
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand("vscode.openFolder", folder, { forceNewWindow });
}

/** In the window that `openSample` opened. */
export async function showSamplePage(context: vscode.ExtensionContext): Promise<void> {
  const folder = sampleFolder(context);
  const isSample = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath === folder.fsPath;
  if (isSample && vscode.window.visibleTextEditors.length === 0) {
    await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, SAMPLE_PAGE));
  }
}

function sampleFolder(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.file(path.join(context.globalStorageUri.fsPath, "sample"));
}

/** A command that lacks a language names the flag, and is run again with it. */
async function askingForLanguages(
  cli: Cli,
  title: string,
  args: string[],
  cwd: string,
): Promise<Outcome | undefined> {
  const outcome = await cli.watch(title, args, cwd);
  const cause = outcome && outcome.status !== 0 ? complaint(outcome) : "";
  const lacking = Object.entries(LANGUAGE_QUESTIONS).find(
    ([flag]) => cause.includes(flag) && !args.some((given) => given.startsWith(`${flag}=`)),
  );
  if (lacking === undefined) {
    return outcome;
  }
  const [flag, prompt] = lacking;
  const tag = await vscode.window.showInputBox({ prompt, ignoreFocusOut: true });
  return tag ? askingForLanguages(cli, title, [...args, `${flag}=${tag}`], cwd) : undefined;
}
