/** Finds a Python that the server can be installed with. */

import { lstatSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

import { runChild } from "./child";
import { foldersOnPath } from "./program";

// Every dependency has wheels for these. A newer Python is the last resort.
const MINORS = [13, 12, 11];
const OLDEST = Math.min(...MINORS);
const PATIENCE_MS = 30_000;
// Even an old Python gets as far as its version. In hexadecimal, the path survives any code page.
const QUESTION = `
import os, sys
print("%d.%d" % sys.version_info[:2])
import ensurepip, venv
print(os.path.realpath(sys.executable).encode("utf-8").hex())
`;

/** The interpreter's real path. `cwd` must be no project: version managers read files there. */
export async function findPython(cwd: string, signal: AbortSignal): Promise<string> {
  const unfit = new Set<string>();
  let newer;
  for (const [program, ...flags] of candidates()) {
    const timeout = AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]);
    const answer = await runChild(program, [...flags, "-I", "-c", QUESTION], {
      cwd,
      signal: timeout,
    });
    signal.throwIfAborted();
    const [version = "", spelt = ""] = answer.output;
    if (!/^\d+\.\d+$/.test(version)) {
      continue; // a shim or an alias with nothing behind it
    }
    const minor = version.startsWith("3.") ? Number(version.slice(2)) : 0;
    const executable = Buffer.from(spelt, "hex").toString();
    if (minor < OLDEST) {
      unfit.add(`Python ${version} is too old.`);
    } else if (answer.status !== 0) {
      unfit.add(`${program} lacks the venv module; on Debian or Ubuntu, install python3-venv.`);
    } else if (MINORS.includes(minor)) {
      return executable;
    } else {
      newer ??= executable;
    }
  }
  if (newer === undefined) {
    const advice = "Install Python 3.11 or later, from python.org or a package manager.";
    throw new Error([...unfit, unfit.size ? advice : `No Python was found. ${advice}`].join(" "));
  }
  return newer;
}

function candidates(): [string, ...string[]][] {
  const folders = [...new Set([...foldersOnPath(), ...usualFolders()])];
  const named = (name: string) => folders.map((folder) => path.join(folder, name)).filter(exists);
  if (process.platform === "win32") {
    const selectors = [...MINORS.map((minor) => `-3.${String(minor)}`), "-3"];
    return [
      ...named("py.exe").flatMap((py) => selectors.map((one): [string, string] => [py, one])),
      ...named("python.exe").map((python): [string] => [python]),
    ];
  }
  const names = [...MINORS.map((minor) => `python3.${String(minor)}`), "python3", "python"];
  // Apple's is too old, and opens a dialogue that offers the developer tools.
  const isApples = (file: string) => process.platform === "darwin" && file === "/usr/bin/python3";
  return names.flatMap(named).flatMap((python) => (isApples(python) ? [] : [[python]]));
}

/** An editor that was started from the desktop, or before Python was installed, has a short PATH. */
function usualFolders(): string[] {
  const each = (folder: (minor: string) => string) => MINORS.map(String).map(folder);
  if (process.platform === "win32") {
    const own = path.join(homedir(), "AppData", "Local", "Programs", "Python");
    const shared = process.env.ProgramFiles ?? "C:\\Program Files";
    return [
      path.join(own, "Launcher"),
      ...[own, shared].flatMap((base) => each((minor) => path.join(base, `Python3${minor}`))),
    ];
  }
  const onMacs = [
    "/opt/homebrew/bin",
    ...each((minor) => `/Library/Frameworks/Python.framework/Versions/3.${minor}/bin`),
  ];
  const anywhere = [path.join(homedir(), ".local", "bin"), "/usr/local/bin", "/usr/bin"];
  return process.platform === "darwin" ? [...onMacs, ...anywhere] : anywhere;
}

/** Links are not followed, since those of the Microsoft Store can only be run. */
function exists(file: string): boolean {
  try {
    return !lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}
