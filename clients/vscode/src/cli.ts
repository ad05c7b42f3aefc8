/** Runs the commands of the `enface` program for the user. */

import * as vscode from "vscode";

import { type Options, type Outcome, runChild } from "./child";
import type { Chooser } from "./chooser";
import { plainText } from "./messages";

const PROGRESS = /^[^:]+: \d+%$/;

export class Cli {
  constructor(
    private readonly chooser: Chooser,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** They run in the project's folder, so not in an untrusted one. */
  get isAvailable(): boolean {
    return this.program() !== undefined;
  }

  /** Lines of progress go to `onLine` alone. */
  async run(args: string[], options: Options): Promise<Outcome> {
    const program = this.program();
    if (program === undefined) {
      const lack = vscode.workspace.isTrusted
        ? "its server: run “enface: Set Up the Server”"
        : "a trusted workspace";
      return { status: null, output: [], errors: [`For that, enface needs ${lack}.`] };
    }
    const outcome = await runChild(program, args, {
      ...options,
      onLine: (line) => {
        if (PROGRESS.test(line)) {
          options.onLine?.(line);
        }
      },
    });
    outcome.errors = outcome.errors.filter((line) => line.trim() && !PROGRESS.test(line));
    for (const line of outcome.errors) {
      this.log.info(line);
    }
    return outcome;
  }

  /** With its progress in a notification. Nothing if the user cancels it there. */
  async watch(title: string, args: string[], cwd: string): Promise<Outcome | undefined> {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, async (progress, token) => {
      const stop = new AbortController();
      token.onCancellationRequested(() => {
        stop.abort();
      });
      const onLine = (message: string) => {
        progress.report({ message });
      };
      const outcome = await this.run(args, { cwd, signal: stop.signal, onLine });
      return stop.signal.aborted ? undefined : outcome;
    });
  }

  private program(): string | undefined {
    return vscode.workspace.isTrusted ? this.chooser.choose() : undefined;
  }
}

/** Why a command failed, in its own words. */
export function complaint({ errors }: Outcome): string {
  const own = errors.filter((line) => line.startsWith("enface: "));
  const last = own.at(-1)?.slice("enface: ".length) ?? errors.at(-1);
  return plainText(last ?? "enface ended without a reason.");
}

/** Tells the user if it did not. */
export function succeeded(outcome: Outcome | undefined): outcome is Outcome {
  if (outcome && outcome.status !== 0) {
    void vscode.window.showErrorMessage(complaint(outcome));
  }
  return outcome?.status === 0;
}
