/** The documents of `enface status --json` as a tree, with sums for the folders. */

import * as path from "node:path";
import * as vscode from "vscode";

const UNKNOWN_BASIS =
  "Nothing says which source it came from, so it may be stale. `enface confirm` records today's.";

export interface Standing {
  file: string;
  exists: boolean;
  words: number;
  translated: number;
  basis: string | null;
  stale: Record<string, number>;
}

export interface Language {
  language: string;
  documents: Standing[];
}

export interface Node {
  name: string;
  file: string;
  /** All at and under it. */
  documents: Standing[];
  /** None for a document. */
  children?: Node[];
  isTop?: boolean;
}

export function treeOf(root: string, { language, documents }: Language, named: boolean): Node {
  const name = named ? `${path.basename(root)}: ${nameOf(language)}` : nameOf(language);
  const top = nodes(root, documents, 0);
  const children = (top.length === 1 ? top[0]?.children : undefined) ?? top;
  return { name, file: root, documents, children, isTop: true };
}

export function staleCount(documents: Standing[]): number {
  return documents.filter(({ stale }) => Object.keys(stale).length > 0).length;
}

export function itemOf(node: Node): vscode.TreeItem {
  const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
  const stale = staleCount(node.documents);
  const state = node.children ? (node.isTop || stale > 0 ? Expanded : Collapsed) : None;
  const item = new vscode.TreeItem(node.name, state);
  const sum = (key: "words" | "translated") => node.documents.reduce((n, one) => n + one[key], 0);
  const [words, translated] = [sum("words"), sum("translated")];
  const document = node.children ? undefined : node.documents[0];
  const remark = document ? remarkOn(document) : stale ? `${String(stale)} stale` : "";
  // Rounded down, so that 100% means finished.
  const share = `${String(words ? Math.floor((100 * translated) / words) : 100)}%`;
  item.description = remark ? `${share} · ${remark}` : share;
  item.tooltip = [
    document?.file ?? node.name,
    `${translated.toLocaleString("en")} of ${words.toLocaleString("en")} words are translated and up to date.`,
    ...(document?.basis === "none" ? [UNKNOWN_BASIS] : []),
  ].join("\n");
  item.iconPath = iconOf(stale, translated, words);
  if (document) {
    item.command = { title: "Open", command: "enface.openDocument", arguments: [node.file] };
  }
  return item;
}

/** Folders first. A folder that holds nothing but one other shares a row with it. */
function nodes(root: string, documents: Standing[], depth: number): Node[] {
  const groups = new Map<string, Standing[]>();
  for (const document of documents) {
    const start = document.file.split("/", depth + 1).join("/");
    groups
      .set(start, groups.get(start) ?? [])
      .get(start)
      ?.push(document);
  }
  const all = [...groups].map(([start, group]): Node => {
    const node = {
      name: path.posix.basename(start),
      file: path.join(root, start),
      documents: group,
    };
    if (group[0]?.file === start) {
      return node;
    }
    const children = nodes(root, group, depth + 1);
    const only = children.length === 1 ? children[0] : undefined;
    return only?.children ? { ...only, name: `${node.name}/${only.name}` } : { ...node, children };
  });
  return all.sort((a, b) => Number(!a.children) - Number(!b.children));
}

function nameOf(language: string): string {
  try {
    return new Intl.DisplayNames("en", { type: "language" }).of(language) ?? language;
  } catch {
    return language; // a tag that Intl does not accept
  }
}

function remarkOn({ exists, stale }: Standing): string {
  const counts = Object.entries(stale)
    .sort()
    .map(([code, count]) => `${String(count)} ${code.replace("source-", "")}`);
  return counts.length > 0 ? `stale: ${counts.join(", ")}` : exists ? "" : "not begun";
}

function iconOf(stale: number, translated: number, words: number): vscode.ThemeIcon {
  if (stale > 0) {
    return new vscode.ThemeIcon("warning", new vscode.ThemeColor("list.warningForeground"));
  }
  if (translated === words) {
    return new vscode.ThemeIcon("pass", new vscode.ThemeColor("testing.iconPassed"));
  }
  return new vscode.ThemeIcon(translated > 0 ? "pie-chart" : "circle-large-outline");
}
