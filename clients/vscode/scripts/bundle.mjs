// Puts the server's wheel and the sample project into dist/, for the .vsix.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";

const extension = path.dirname(import.meta.dirname);
const checkout = path.resolve(extension, "../..");
const [wheels, sample] = ["wheel", "sample"].map((name) => path.join(extension, "dist", name));
const [ownPython, anyPython] =
  process.platform === "win32" ? ["Scripts/python.exe", "py"] : ["bin/python", "python3"];
const inCheckout = path.join(checkout, ".venv", ownPython);
const python = existsSync(inCheckout) ? inCheckout : (process.env.PYTHON ?? anyPython);

for (const folder of [wheels, sample]) {
  rmSync(folder, { recursive: true, force: true });
}
const flags = ["--quiet", "--disable-pip-version-check", "--no-deps", "--wheel-dir", wheels];
execFileSync(python, ["-m", "pip", "wheel", ...flags, checkout], { stdio: "inherit" });
cpSync(path.join(checkout, "server/enface/evaluate/sample"), sample, {
  recursive: true,
  filter: (file) => path.basename(file) !== ".enface",
});
writeFileSync(path.join(sample, "docs/fr/harvest.md"), "");
