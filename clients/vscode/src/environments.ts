/**
 * The Python environments that the extension installs its wheel in.
 *
 * Each installation gets a new folder, and counts once its record is written. So one that fails or
 * is cut off harms nothing, and a server that another window runs is never changed under it.
 */

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import * as path from "node:path";

import { runChild } from "./child";
import { findPython } from "./python";

const RECORD = "enface.json";
const RECORD_VERSION = 1;
const PREFIX = "env-";
const [SCRIPTS, SUFFIX] = process.platform === "win32" ? ["Scripts", ".exe"] : ["bin", ""];
const DAY_MS = 86_400_000;

export interface Environment {
  folder: string;
  program: string;
  /** Whether it holds the wheel of this release of the extension. */
  current: boolean;
  installed: number;
}

export interface Watcher {
  signal: AbortSignal;
  step: (name: string) => void;
  line: (text: string) => void;
}

export class Environments {
  private readonly wheel: string;
  private readonly digest: string;

  constructor(
    private readonly home: string,
    wheels: string,
  ) {
    this.wheel = path.join(wheels, readdirSync(wheels)[0] ?? "");
    this.digest = createHash("sha256").update(readFileSync(this.wheel)).digest("hex");
  }

  /** The newest of those that are current, or else of the others. */
  best(): Environment | undefined {
    return this.folders()
      .flatMap((folder) => this.read(folder) ?? [])
      .sort((a, b) => Number(b.current) - Number(a.current) || b.installed - a.installed)[0];
  }

  /** Throws an error for the user to read. */
  async install({ signal, step, line }: Watcher): Promise<void> {
    await mkdir(this.home, { recursive: true });
    step("looking for Python");
    const python = await findPython(this.home, signal);
    const folder = await mkdtemp(path.join(this.home, PREFIX));
    const run = async (program: string, args: string[]) => {
      line(`${program} -I -m ${args.join(" ")}`);
      const onLine = (text: string) => {
        line(text);
        const fetched = /^Collecting ([\w.-]+)/.exec(text)?.[1];
        if (fetched !== undefined || text.startsWith("Installing collected")) {
          step(fetched === undefined ? "installing the libraries" : `fetching ${fetched}`);
        }
      };
      const options = { cwd: folder, signal, onLine };
      const { status, errors } = await runChild(program, ["-I", "-m", ...args], options);
      signal.throwIfAborted();
      if (status !== 0) {
        throw new Error(cause(errors));
      }
    };
    try {
      step("making an environment");
      await run(python, ["venv", folder]);
      const own = path.join(folder, SCRIPTS, `python${SUFFIX}`);
      const flags = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check"];
      await run(own, ["pip", "install", ...flags, this.wheel]);
      await run(own, ["enface", "--version"]);
      const record = { version: RECORD_VERSION, wheel: this.digest, python };
      await writeFile(path.join(folder, RECORD), JSON.stringify(record));
    } catch (error) {
      await remove(folder);
      throw error;
    }
  }

  /** Deletes the others a day after they were superseded, when no window should be using them. */
  async prune(kept: Environment): Promise<void> {
    const isOld = (time = 0) => Date.now() - time > DAY_MS;
    for (const folder of isOld(kept.installed) ? this.folders() : []) {
      if (folder !== kept.folder && isOld(statSync(folder, { throwIfNoEntry: false })?.mtimeMs)) {
        await remove(folder);
      }
    }
  }

  private folders(): string[] {
    const names = existsSync(this.home) ? readdirSync(this.home) : [];
    return names.filter((name) => name.startsWith(PREFIX)).map((one) => path.join(this.home, one));
  }

  private read(folder: string): Environment | undefined {
    const file = path.join(folder, RECORD);
    const program = path.join(folder, SCRIPTS, `enface${SUFFIX}`);
    try {
      const record = JSON.parse(readFileSync(file, "utf8")) as Record<string, unknown>;
      // An environment dies with the Python that made it.
      const works = existsSync(String(record.python)) && existsSync(program);
      const current = record.wheel === this.digest;
      return record.version === RECORD_VERSION && works
        ? { folder, program, current, installed: statSync(file).mtimeMs }
        : undefined;
    } catch {
      return undefined;
    }
  }
}

function cause(errors: string[]): string {
  const last = errors.filter((line) => line.trim()).at(-1) ?? "Python ended without a reason.";
  if (errors.some((line) => line.includes("Retrying (Retry("))) {
    return "pip could not reach its package index. Check the network, and any proxy.";
  }
  return (errors.filter((line) => line.startsWith("ERROR:")).at(-1) ?? last).replace(
    "ERROR:",
    "pip:",
  );
}

async function remove(folder: string): Promise<void> {
  // What is in use on Windows stays until the next pruning.
  await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}
