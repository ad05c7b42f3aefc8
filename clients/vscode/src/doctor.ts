/** What `enface doctor` says, as a read-only page. */

import { homedir } from "node:os";
import * as vscode from "vscode";

import type { Cli } from "./cli";
import { chooseProject, projectRoots } from "./projects";

export const DOCTOR_PAGE = vscode.Uri.from({ scheme: "enface-doctor", path: "/enface doctor" });

export class Doctor implements vscode.TextDocumentContentProvider {
  private text = "";
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  constructor(private readonly cli: Cli) {}

  provideTextDocumentContent(): string {
    return this.text;
  }

  async consult(): Promise<void> {
    const anywhere = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
    const root = (await projectRoots()).length > 0 ? await chooseProject() : anywhere;
    const outcome = root && (await this.cli.watch("Looking for problems", ["doctor"], root));
    if (outcome) {
      this.text = [...outcome.output, ...outcome.errors, ""].join("\n");
      this.changes.fire(DOCTOR_PAGE);
      await vscode.window.showTextDocument(DOCTOR_PAGE);
    }
  }
}
