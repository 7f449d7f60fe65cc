// An audit as one call, for every front.

import { type AuditOptions, auditLayouts, READING } from "../audit/audit.js";
import { idealShapeOf } from "../audit/audit-coil.js";
import type { Audit } from "../audit/result.js";
import { withSiteSettings } from "../audit/settings.js";
import { leastBy } from "../core/collections.js";
import { InputError } from "../core/errors.js";
import { baseName, type InputFile } from "../core/files.js";
import type { Progress } from "../core/progress.js";
import { readLayouts } from "../input/read.js";
import { stackupOptionsOf } from "../link/conditions.js";
import type { ReaderFile } from "../link/link-conditions.js";
import { AUDIT_FIELDS, type AuditSettings } from "../spec/audit-fields.js";
import { parseSettings } from "../spec/settings.js";
import { parseSpec, type SpecInput } from "../spec/spec.js";
import { findCoils } from "../trace/find-coils.js";
import { bestOnBoard } from "./best-on-board.js";

export function runAudit(
  files: InputFile[],
  input: SpecInput = {},
  settings: AuditSettings = {},
  /** `projectFiles` hold the rules of the KiCad boards among `files`; `improve` says that the best coil will be written. */
  options: AuditOptions & { projectFiles?: InputFile[]; improve?: boolean } = {},
): Audit {
  const stackup = stackupOptionsOf(parseSpec(input));
  const { variant } = parseSettings(AUDIT_FIELDS, settings);
  const onProgress = (share: number) => options.onProgress?.(READING * share, "reading");
  onProgress(0);
  const best = bestOnBoard(
    [...(options.projectFiles ?? []), ...files],
    withSiteSettings(input, settings),
    settings,
    options,
  );
  const layouts = readLayouts(files, { ...stackup, variant, onProgress });
  return auditLayouts(layouts, input, settings, { bestOnBoard: best, ...options });
}

/** The largest coil in these files, on the board that they describe, as the reader of a link. */
export function readerFrom(files: InputFile[], onProgress?: Progress): ReaderFile {
  const report = (share: number) => onProgress?.(share, "tracing the reader");
  report(0);
  const layouts = readLayouts(files, stackupOptionsOf({}));
  const coils = layouts.flatMap(({ source, copper }) =>
    findCoils(copper, {}, report).coils.map((coil) => ({ source, coil })),
  );
  const largest = leastBy(coils, ({ coil }) => -coil.area);
  if (!largest) throw new InputError("there is no coil here to be the reader", { file: layouts[0].source });
  return { name: baseName(largest.source), winding: largest.coil.winding, ideal: idealShapeOf(largest.coil) };
}
