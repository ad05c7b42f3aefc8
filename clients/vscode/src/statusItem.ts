/** The state of the server in the status bar, and the menu behind it. */

import * as vscode from "vscode";

import { holds } from "./projects";
import type { ProjectStatus, Status } from "./protocol";
import type { Server } from "./server";

const POLL_MS = 3000;
const MENU = [
  ["$(list-tree) Show the Documents", "enface.documents.focus"],
  ["$(book) Show or Hide the Source", "enface.toggleSource"],
  ["$(search) Search the Memory", "enface.searchMemory"],
  ["$(database) Import Translations", "enface.import"],
  ["$(graph) Open the Keystroke Report", "enface.openReport"],
  ["$(pulse) Diagnose Problems", "enface.doctor"],
  ["$(output) Show the Output", "enface.showOutput"],
  ["$(refresh) Restart the Server", "enface.restart"],
  ["$(question) Get Started", "enface.getStarted"],
] as const;

interface Look {
  text: string;
  lines: string[];
  command?: string;
  troubled?: boolean;
}

export class StatusItem implements vscode.Disposable {
  private translation: vscode.TextDocument | undefined;
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Right,
    201,
  );
  // The server does not announce that its memory has grown, or that a problem has gone.
  private readonly timer = setInterval(() => {
    if (vscode.window.state.focused && this.look()) {
      void this.server.askStatus();
    }
  }, POLL_MS);

  constructor(private readonly server: Server) {
    this.item.name = "enface";
  }

  dispose(): void {
    clearInterval(this.timer);
    this.item.dispose();
  }

  readonly follow = (translation: vscode.TextDocument | undefined): void => {
    this.translation = translation;
    this.show();
  };

  readonly show = (): void => {
    const look = this.look();
    if (look === undefined) {
      this.item.hide();
      return;
    }
    const warning = new vscode.ThemeColor("statusBarItem.warningBackground");
    this.item.text = look.text;
    this.item.tooltip = look.lines.join("\n");
    this.item.command = look.command ?? "enface.showMenu";
    this.item.backgroundColor = look.troubled ? warning : undefined;
    this.item.show();
  };

  /** Nothing beside a file that is no translation, unless something is wrong. */
  private look(): Look | undefined {
    const { phase, status } = this.server;
    if (phase === "missing") {
      const lines = ["The language server is not installed. Click to set it up."];
      return { text: "$(cloud-download) Set up enface", lines, command: "enface.setUp" };
    }
    if (phase === "stopped") {
      const lines = ["The language server has stopped. Its output may say why."];
      return { text: "$(error) enface stopped", lines, troubled: true };
    }
    if (phase === "starting") {
      return { text: "$(loading~spin) enface", lines: ["The language server is starting."] };
    }
    const worthShowing = status && (this.translation ?? status.problems.length > 0);
    return worthShowing ? running(status, this.translation) : undefined;
  }
}

export async function showMenu(): Promise<void> {
  const items = MENU.map(([label, command]) => ({ label, command }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: "enface" });
  if (chosen) {
    await vscode.commands.executeCommand(chosen.command);
  }
}

function running(status: Status, translation: vscode.TextDocument | undefined): Look {
  const around = status.projects.filter(({ root }) => translation && holds(root, translation.uri));
  const projects = around.length > 0 ? around : status.projects; // a target may lie outside
  const sources = new Set(projects.map((project) => project.sourceLanguage));
  const targets = new Set(projects.map((project) => project.targetLanguage));
  const name = targets.size ? `${[...sources].join(", ")} → ${[...targets].join(", ")}` : "enface";
  const troubled =
    status.problems.length > 0 ||
    projects.some(({ model, neural }) => model === "failed" || neural.state === "failed");
  const icon = troubled ? "warning" : status.ready ? "globe" : "loading~spin";
  const lines = [`enface ${status.version}`, ...projects.flatMap(describe), ...status.problems];
  return { text: `$(${icon}) ${name}`, lines, troubled };
}

function describe(project: ProjectStatus): string[] {
  const { sourceLanguage, targetLanguage, units, model, neural, assumption } = project;
  const memory = `${units.toLocaleString("en")} unit${units === 1 ? "" : "s"} in the memory`;
  return [
    `${sourceLanguage} → ${targetLanguage}: ${memory}. Models: ${model}.`,
    neural.reason || `Neural model: ${neural.name} ${neural.state}.`.replace("  ", " "),
    ...(assumption ? [assumption] : []),
  ];
}
