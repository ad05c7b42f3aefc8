/** Finds the server's program. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const IN_HOME = /^~[\\/]/;

/**
 * The absolute path of `command`, if it can be run. A relative path starts at `base`.
 *
 * A bare name is looked up here and not by the system, because Windows looks in the working
 * folder first, and that is the project's.
 */
export function findProgram(command: string, base: string | undefined): string | undefined {
  const suffixes = process.platform === "win32" ? [".exe", ""] : [""];
  return places(command, base)
    .flatMap((place) => suffixes.map((suffix) => place + suffix))
    .find(isRunnable);
}

/** Whether it is a path that starts at the workspace. */
export function isRelative(command: string): boolean {
  return !IN_HOME.test(command) && !path.isAbsolute(command) && path.basename(command) !== command;
}

export function foldersOnPath(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function places(command: string, base: string | undefined): string[] {
  if (IN_HOME.test(command)) {
    return [path.join(homedir(), command.slice(2))];
  }
  if (isRelative(command)) {
    return base === undefined ? [] : [path.resolve(base, command)];
  }
  return path.isAbsolute(command)
    ? [command]
    : foldersOnPath().map((folder) => path.join(folder, command));
}

function isRunnable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
