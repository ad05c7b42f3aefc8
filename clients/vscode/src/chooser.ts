/** Chooses the program that runs as the server. A workspace may propose one, but never chooses. */

import * as vscode from "vscode";

import { plainText } from "./messages";
import { findProgram, isRelative } from "./program";
import type { Setup } from "./setup";

const DEFAULT = "enface";
const ALLOWED = "program.allowed";

export class Chooser {
  private readonly asked = new Set<string>();
  private readonly consents = new vscode.EventEmitter<void>();
  readonly onConsent = this.consents.event;

  constructor(
    private readonly memory: vscode.Memento,
    private readonly setup: Setup,
  ) {}

  /** Where there is none, the user is told or asked. */
  choose(): string | undefined {
    const setting = vscode.workspace.getConfiguration("enface").inspect<unknown>("command");
    const [own, proposed] = [setting?.globalValue, setting?.workspaceValue].map((value) =>
      typeof value === "string" && value !== "" && value !== DEFAULT ? value : undefined,
    );
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    // A relative path is the user's own setting, but the file that it leads to is the workspace's.
    const proposal = proposed ?? (own !== undefined && isRelative(own) ? own : undefined);
    let asking = false;
    if (proposal !== undefined && vscode.workspace.isTrusted) {
      const program = findProgram(proposal, folder);
      if (program !== undefined && this.memory.get(ALLOWED) === program) {
        return program;
      }
      if (program !== undefined) {
        asking = !this.asked.has(program);
        void (asking && this.ask(program));
      } else if (proposed !== undefined) {
        void reportMissing(proposed);
      }
    }
    if (own !== undefined && !isRelative(own)) {
      const program = findProgram(own, undefined);
      void (program ?? reportMissing(own));
      return program;
    }
    const program = this.setup.program() ?? findProgram(DEFAULT, undefined);
    if (program === undefined && !asking) {
      void this.setup.offer();
    }
    return program;
  }

  private async ask(program: string): Promise<void> {
    this.asked.add(program);
    const answer = await vscode.window.showWarningMessage(
      `This workspace would have enface run ${plainText(program)}. Allow it only if you know that program.`,
      "Allow",
      "Not Now",
    );
    if (answer === "Allow") {
      await this.memory.update(ALLOWED, program);
      this.consents.fire();
    }
  }
}

async function reportMissing(command: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(
    `The program "${plainText(command)}" was not found. Correct the setting enface.command, or reset it.`,
    "Open Setting",
  );
  if (choice !== undefined) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "enface.command");
  }
}
