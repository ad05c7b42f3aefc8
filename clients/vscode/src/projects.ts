/** Finds the folders with an enface.toml. */

import { existsSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

export const CONFIGURATION = "enface.toml";
const MOST_PROJECTS = 50;

export function holds(folder: string, { fsPath }: vscode.Uri): boolean {
  const relative = path.relative(folder, fsPath);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Those at, above and under the workspace's folders, and above the open files. */
export async function projectRoots(): Promise<string[]> {
  const { workspace } = vscode;
  const under = await workspace
    .findFiles(`**/${CONFIGURATION}`, "**/{node_modules,.*}/**", MOST_PROJECTS)
    .then(
      (found) => found,
      () => [],
    );
  const starts = [
    ...(workspace.workspaceFolders ?? []).map(({ uri }) => uri),
    ...workspace.textDocuments.map(({ uri }) => uri),
    ...under,
  ];
  return [...new Set(starts.flatMap((uri) => rootAbove(uri) ?? []))].sort();
}

/** That of the active file, or the only one, or the one that the user picks. */
export async function chooseProject(): Promise<string | undefined> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const own = active && rootAbove(active);
  const roots = own === undefined ? await projectRoots() : [own];
  if (roots.length > 1) {
    return vscode.window.showQuickPick(roots, { placeHolder: "Which project?" });
  }
  if (roots.length === 0) {
    const create = `Create ${CONFIGURATION}`;
    void vscode.window
      .showInformationMessage(`That needs a project: a folder with ${CONFIGURATION}.`, create)
      .then((answer) => answer && vscode.commands.executeCommand("enface.init"));
  }
  return roots[0];
}

function rootAbove({ scheme, fsPath }: vscode.Uri): string | undefined {
  for (let at = fsPath, last; scheme === "file" && at !== last; last = at, at = path.dirname(at)) {
    if (existsSync(path.join(at, CONFIGURATION))) {
      return at;
    }
  }
  return undefined;
}
