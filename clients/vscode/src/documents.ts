/** Which documents the server is told of. By name, since a language depends on other extensions. */

import { existsSync, readFileSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

import { CONFIGURATION } from "./projects";
import { SUFFIXES } from "./suffixes";

const suffixes = new Set(SUFFIXES);

/** Returns whether any is new. */
export function addSuffixes(more: readonly string[]): boolean {
  const known = suffixes.size;
  for (const suffix of more.filter((one) => /^\.\w+$/.test(one))) {
    suffixes.add(suffix);
  }
  return suffixes.size > known;
}

export function documentSelector(): { scheme: string; pattern: string }[] {
  const spellings = [...suffixes].flatMap((suffix) => [suffix, suffix.toUpperCase()]);
  return [{ scheme: "file", pattern: `**/*{${spellings.join(",")}}` }];
}

export function isDocument(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documentSelector(), document) > 0;
}

/** Whether a configuration above it has its suffix, so that it is worth asking the server. */
export function mayBeNamed(document: vscode.TextDocument): boolean {
  const suffix = path.extname(document.fileName);
  if (document.uri.scheme !== "file" || suffix === "") {
    return false;
  }
  for (let file = document.fileName; path.dirname(file) !== file; file = path.dirname(file)) {
    const configuration = path.join(path.dirname(file), CONFIGURATION);
    if (existsSync(configuration)) {
      try {
        const text = readFileSync(configuration, "utf8");
        return text.includes(`${suffix}"`) || text.includes(`${suffix}'`);
      } catch {
        return false;
      }
    }
  }
  return false;
}
