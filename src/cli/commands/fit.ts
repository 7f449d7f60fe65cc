import { existsSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { runFit } from "../../commands/fit.js";
import { fitJson } from "../../commands/json/fit.js";
import { InputError } from "../../core/errors.js";
import type { FitSettings } from "../../spec/fit-fields.js";
import { deliver } from "../deliver.js";
import { type Flags, specOf, textOf } from "../flags.js";
import { loadFile, loadProjectFiles } from "../load.js";
import { fitLines } from "../print/fit.js";
import { withLabel, withProgress } from "../progress.js";
import { readRequest } from "../request.js";

export async function fit(path: string, flags: Flags): Promise<void> {
  const { spec, readerFile } = await readRequest(undefined, specOf(flags));
  const files = [loadFile(path), ...loadProjectFiles(path)];
  const out = textOf(flags.out);
  if (out !== undefined && existsSync(out) && realpathSync(out) === dirname(realpathSync(path))) {
    throw new InputError("fit never changes the board that it is given: choose another folder for --out", {
      file: path,
    });
  }
  const result = withProgress((onProgress) => runFit(files, spec, flags as FitSettings, { readerFile, onProgress }));
  await deliver(flags, {
    json: () => fitJson(result),
    lines: () => [
      ...fitLines(result, flags.verbose === true),
      ...(out === undefined ? ["", "Nothing is written without --out."] : []),
    ],
    async files() {
      const { fitFiles } = await import("../../commands/fit-files.js");
      return withLabel("Drawing the board and the report", () => fitFiles(result));
    },
  });
}
