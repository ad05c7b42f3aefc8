/** Offers to install the bundled server, shows the work, and renews it after an update. */

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import { Environments } from "./environments";
import { findProgram } from "./program";

const DECLINED = "setup.declined";
const OFFER =
  "enface needs its language server. Set it up? That downloads its Python libraries with pip, " +
  "into a folder of its own (about 600 MB), now and after each update of the extension.";

export class Setup {
  private readonly environments: Environments;
  private work: Promise<void> | undefined;
  private offered = false;
  private renewed = false;
  private readonly done = new vscode.EventEmitter<void>();
  readonly onInstalled = this.done.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    // On Windows, VS Code's storage roams, the Store's Python cannot write to it, and its long
    // name takes the libraries' files past the limit on a path.
    const home =
      process.platform === "win32"
        ? path.join(homedir(), ".enface-vscode")
        : path.join(context.globalStorageUri.fsPath, "server");
    this.environments = new Environments(home, context.asAbsolutePath("dist/wheel"));
  }

  /** The program that was set up. That of an earlier release serves while it is renewed. */
  program(): string | undefined {
    const environment = this.environments.best();
    const terminals = this.context.environmentVariableCollection;
    if (environment === undefined) {
      terminals.clear();
      return undefined;
    }
    terminals.description = "Adds the `enface` command";
    terminals.append("PATH", path.delimiter + path.dirname(environment.program));
    if (environment.current) {
      void this.environments.prune(environment);
    } else if (!this.renewed) {
      this.renewed = true;
      void this.install("Updating enface");
    }
    return environment.program;
  }

  /** Once in a window, since any Markdown file leads here. */
  async offer(): Promise<void> {
    if (this.offered || this.work || this.context.globalState.get(DECLINED)) {
      return;
    }
    this.offered = true;
    const answer = await vscode.window.showInformationMessage(OFFER, "Set Up", "Don't Ask Again");
    if (answer === "Set Up") {
      await this.install();
    } else if (answer !== undefined) {
      await this.context.globalState.update(DECLINED, true);
    }
  }

  async request(): Promise<void> {
    const present = this.environments.best()?.program ?? findProgram("enface", undefined);
    const question = `The server is installed already, as ${String(present)}.`;
    if (
      present === undefined ||
      (await vscode.window.showInformationMessage(question, "Set Up Afresh"))
    ) {
      await this.install();
    }
  }

  private install(title = "Setting up enface"): Promise<void> {
    this.work ??= this.installOrComplain(title).finally(() => (this.work = undefined));
    return this.work;
  }

  private async installOrComplain(title: string): Promise<void> {
    const stop = new AbortController();
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    try {
      await vscode.window.withProgress(options, (progress, token) => {
        token.onCancellationRequested(() => {
          stop.abort();
        });
        return this.environments.install({
          signal: stop.signal,
          step: (message) => {
            progress.report({ message });
          },
          line: (text) => {
            this.log.info(text);
          },
        });
      });
    } catch (error) {
      if (!stop.signal.aborted) {
        void this.complain(title, error instanceof Error ? error.message : String(error));
      }
      return;
    }
    this.done.fire();
  }

  private async complain(title: string, cause: string): Promise<void> {
    const message = `${title} failed. ${cause}`;
    const answer = await vscode.window.showErrorMessage(message, "Try Again", "Show Output");
    if (answer === "Try Again") {
      await this.install(title);
    } else if (answer !== undefined) {
      this.log.show(true);
    }
  }
}
