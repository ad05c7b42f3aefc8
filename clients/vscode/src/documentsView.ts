/**
 * The view of the documents, with their progress and staleness.
 *
 * `enface status` counts them, in a process of its own so that typing never waits, and only while
 * the view can be seen.
 */

import { existsSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

import { type Cli, complaint } from "./cli";
import { itemOf, type Language, type Node, staleCount, treeOf } from "./documentTree";
import { plainText } from "./messages";
import { CONFIGURATION, holds, projectRoots } from "./projects";
import { SUFFIXES } from "./suffixes";

const WATCHED = `**/{${CONFIGURATION},*${SUFFIXES.join(",*")},records/**}`;
const QUIET_MS = 1000; // a branch switch changes many files
const REMEMBERED = "documents.1"; // the number is the version of what is stored

export class DocumentsView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  /** By root. The last count is shown until there is a new one. */
  private counts: Record<string, Language[]>;
  private due = true;
  private running: AbortController | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view: vscode.TreeView<Node>;
  private readonly watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
  readonly getTreeItem = itemOf;

  constructor(
    private readonly cli: Cli,
    private readonly memory: vscode.Memento,
  ) {
    this.counts = memory.get(REMEMBERED, {});
    this.view = vscode.window.createTreeView("enface.documents", { treeDataProvider: this });
    this.view.onDidChangeVisibility(this.countSoon);
    this.watcher.onDidChange(this.changed);
    this.watcher.onDidCreate(this.changed);
    this.watcher.onDidDelete(this.changed);
    this.refresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.due = false;
    this.running?.abort();
    this.watcher.dispose();
    this.view.dispose();
  }

  getChildren(node?: Node): Node[] {
    const projects = Object.entries(this.counts);
    return (
      node?.children ??
      projects.flatMap(([root, all]) => all.map((one) => treeOf(root, one, projects.length > 1)))
    );
  }

  readonly refresh = (): void => {
    this.due = true;
    void projectRoots().then((roots) =>
      vscode.commands.executeCommand("setContext", "enface.hasProject", roots.length > 0),
    );
    this.countSoon();
  };

  /** Files outside the workspace's folders are not watched. */
  saved(document: vscode.TextDocument): void {
    if (vscode.languages.match({ pattern: WATCHED }, document) > 0) {
      this.changed(document.uri);
    }
  }

  private readonly changed = (uri: vscode.Uri): void => {
    const file = uri.fsPath;
    const isOwn = /[\\/]\.enface[\\/](?!records)/.test(file);
    if (path.basename(file) === CONFIGURATION) {
      this.refresh();
    } else if (!isOwn && Object.keys(this.counts).length > 0) {
      this.due = true;
      this.countSoon();
    }
  };

  private readonly countSoon = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.count(), QUIET_MS);
  };

  private async count(): Promise<void> {
    if (this.running || !this.view.visible || !this.due) {
      return;
    }
    const canCount = this.cli.isAvailable;
    void vscode.commands.executeCommand("setContext", "enface.lacksServer", !canCount);
    if (!canCount) {
      this.show({}, []);
      return;
    }
    this.due = false;
    const { signal } = (this.running = new AbortController());
    try {
      await vscode.window.withProgress({ location: { viewId: "enface.documents" } }, () =>
        this.ask(signal),
      );
    } finally {
      this.running = undefined;
      this.countSoon();
    }
  }

  private async ask(signal: AbortSignal): Promise<void> {
    const counts: Record<string, Language[]> = {};
    const problems: string[] = [];
    const onLine = (line: string) => (this.view.description = line);
    for (const root of await projectRoots()) {
      const options = { cwd: root, signal, onLine, inBackground: true };
      const outcome = await this.cli.run(["status", "--json", "--brief"], options);
      if (signal.aborted) {
        return;
      }
      if (outcome.status !== 0) {
        problems.push(complaint(outcome)); // the other documents may have been counted
      }
      counts[root] = parsed(outcome.output.join(""));
    }
    this.show(counts, problems);
  }

  private show(counts: Record<string, Language[]>, problems: string[]): void {
    this.counts = counts;
    void this.memory.update(REMEMBERED, counts);
    const stale = staleCount(
      Object.values(counts).flatMap((all) => all.flatMap((one) => one.documents)),
    );
    this.view.description = "";
    this.view.badge = { value: stale, tooltip: `${String(stale)} stale` };
    this.view.message = problems.join("\n");
    this.changes.fire(undefined);
  }
}

/** A translation that is not begun is made, empty, once the user has seen where. */
export async function openDocument(file: string): Promise<void> {
  const uri = vscode.Uri.file(file);
  if (!existsSync(file)) {
    const folder = vscode.workspace.workspaceFolders?.find((one) => holds(one.uri.fsPath, uri));
    const question = `Begin ${plainText(folder ? vscode.workspace.asRelativePath(uri) : file)}?`;
    if (!(await vscode.window.showInformationMessage(question, { modal: true }, "Create"))) {
      return;
    }
    const edit = new vscode.WorkspaceEdit();
    edit.createFile(uri, { ignoreIfExists: true });
    await vscode.workspace.applyEdit(edit);
  }
  await vscode.commands.executeCommand("vscode.open", uri, vscode.ViewColumn.One);
}

function parsed(json: string): Language[] {
  try {
    return JSON.parse(json) as Language[];
  } catch {
    return [];
  }
}
