// A calibration as one call, for every front.

import { LOW_BAND_LIMIT } from "../catalogue/readers.js";
import { LF_FREQUENCY, resolveChip } from "../catalogue/resolve-chip.js";
import { InputError } from "../core/errors.js";
import type { Finding } from "../core/finding.js";
import { formatSi, typedName } from "../core/format.js";
import { inverse } from "../core/numeric/complex.js";
import type { Progress } from "../core/progress.js";
import { readTouchstone } from "../input/touchstone.js";
import {
  type BoardAdvice,
  type Calibration,
  calibrateFromResonances,
  calibrateFromSweep,
  calibrateFromValues,
  type Goal,
} from "../model/calibration/calibrate.js";
import type { SweepFit } from "../model/calibration/fit-sweep.js";
import type { Sweep } from "../model/calibration/sweep.js";
import { type CoilPair, coilPair, portSweep } from "../model/calibration/two-port.js";
import { NFC_FREQUENCY } from "../model/constants.js";
import { loadImpedance } from "../model/link/circuit.js";
import { partChoice } from "../model/standard-parts.js";
import { SELECTION_FIELDS } from "../spec/audit-fields.js";
import { CALIBRATE_FIELDS, type CalibrateSettings } from "../spec/calibrate-fields.js";
import { FIELDS } from "../spec/fields.js";
import { type Parsed, parseSettings } from "../spec/settings.js";
import { builtBoard } from "./calibrate-board/built.js";
import { calibrateReader } from "./calibrate-board/reader.js";
import { calibrateTag } from "./calibrate-board/tag.js";
import { type CoilInput, picked } from "./match-coil.js";
import type { Subject } from "./reader-subject.js";

type Settings = Parsed<typeof CALIBRATE_FIELDS>;

export interface CalibrateRun extends Calibration {
  target: number;
  fit?: SweepFit;
  /** Of a two-port file with a bare coil on each port. */
  pair?: CoilPair;
  /** There when the board's design or layout was given. */
  board?: BoardAdvice;
  assumptions: string[];
}

type Result = Omit<CalibrateRun, "target">;

/** In farads: a few turns on FR-4, with their pads. */
const USUAL_COIL_CAPACITANCE = 3e-12;

/**
 * From a sweep, or else from the resonances or the inductance in the settings. With the board's design.json or layout
 * among the subjects, it names the parts to change there.
 */
export function runCalibrate(
  typed: CalibrateSettings & CoilInput,
  subjects: Subject[] = [],
  onProgress?: Progress,
): CalibrateRun {
  const settings = parseSettings(CALIBRATE_FIELDS, typed);
  const sweeps = subjects.filter((subject) => "sweep" in subject);
  const boards = subjects.filter((subject) => !("sweep" in subject));
  if (sweeps.length > 1 || boards.length > 1)
    throw new InputError("calibrate takes one sweep, and one design.json or board");
  const sweep = sweeps[0] && readTouchstone(sweeps[0].sweep);
  if (!sweep) refuseAny(settings, ["port"], "there is no Touchstone file");
  if (boards[0]) return ofBoard(boards[0], typed, settings, sweep, onProgress);
  const [ofBoards] = Object.keys(
    picked(typed, (name) => !(name in CALIBRATE_FIELDS) && (name in FIELDS || name in SELECTION_FIELDS)),
  );
  if (ofBoards) throw new InputError(`--${typedName(ofBoards)} needs the board's file`);
  return ofCoil(settings, sweep);
}

function ofBoard(
  subject: Subject,
  typed: CoilInput,
  settings: Settings,
  sweep?: Sweep,
  onProgress?: Progress,
): CalibrateRun {
  refuseAny(settings, ["measured2", "fitted2", "inductance", "capacitance"], `${subject.source} gives the coil`);
  if (sweep) refuseAny(settings, ["measured"], "the sweep gives it");
  const { measured: resonance, fitted, chipFitted } = settings;
  const board = builtBoard(subject, typed, onProgress);
  const port =
    sweep &&
    portSweep(sweep, settings.port, "tag" in board ? board.tag.conditions.frequency : board.network.coil.frequency);
  const measurement = port ? { sweep: port.sweep, fitted, chipFitted } : resonance && { resonance, fitted };
  if (!measurement)
    throw new InputError(`add what was measured on ${subject.source}: a Touchstone file, or --measured 14.2MHz`);
  const result =
    "tag" in board
      ? calibrateTag(board, board.spec, measurement)
      : calibrateReader(board.network, board.spec, measurement);
  return { ...result, assumptions: [...(port?.assumptions ?? []), ...result.assumptions] };
}

function ofCoil(settings: Settings, sweep?: Sweep): CalibrateRun {
  const frequency = settings.frequency;
  const usual = usualCarrier(sweep ? sweep.points.at(-1)?.frequency : settings.measured);
  const chip = settings.chip === undefined ? undefined : resolveChip(settings.chip, { frequency: frequency ?? usual });
  const wanted = settings.resonance;
  const target = wanted ?? frequency ?? chip?.frequency ?? usual;
  const ofChip = chip && Math.max(0, inverse(loadImpedance(chip.load, target)).im / (2 * Math.PI * target));
  const chipCapacitance = settings.chipCapacitance ?? ofChip;
  const goal = { target, parts: partChoice(settings), perPin: chip?.tunedPerPin };
  const ofTyped = settings.measured === undefined ? ofInductance : ofResonances;
  const result = sweep ? ofSweep(sweep, settings, goal, chipCapacitance) : ofTyped(settings, goal, chipCapacitance);
  const advised = [...new Set(chip?.recommendedResonance)].map((hertz) => formatSi(hertz, "Hz", 4)).join(" to ");
  const aim = `Tuned to the carrier, ${formatSi(target, "Hz", 4)}${advised && `; the chip's maker advises ${advised}`} (--resonance).`;
  const halved = goal.perPin && settings.fitted ? ["--fitted counts across the coil: half of what each pin has."] : [];
  return { ...result, target, assumptions: [...(wanted ? [] : [aim]), ...result.assumptions, ...halved] };
}

/** The carrier of the band that the measurement lies in. */
function usualCarrier(highestMeasured = NFC_FREQUENCY): number {
  return highestMeasured < LOW_BAND_LIMIT ? LF_FREQUENCY : NFC_FREQUENCY;
}

function ofSweep(sweep: Sweep, settings: Settings, goal: Goal, chip: number | undefined): Result {
  refuseAny(
    settings,
    ["measured", "measured2", "fitted2", "inductance", "capacitance"],
    "a sweep gives L and C itself",
  );
  const fitted = settings.fitted;
  const added = settings.chipFitted ? 0 : (chip ?? 0);
  const port = portSweep(sweep, settings.port, goal.target);
  const result = { ...calibrateFromSweep(port.sweep, { ...goal, fitted, added }), pair: coilPair(sweep, goal.target) };
  const assumptions = [
    ...port.assumptions,
    fitted === undefined && "No tuning capacitor was fitted during the sweep (--fitted).",
    added > 0 &&
      `The chip's ${formatSi(added, "F")} was not on the board during the sweep, and is added (--chip-fitted).`,
    chip === undefined &&
      !settings.chipFitted &&
      "Nothing joins the coil that was not there during the sweep (--chip).",
  ].filter((sentence) => sentence !== false);
  const own = result.capacitance - added;
  const twice: Finding = {
    code: "chip-counted-twice",
    severity: "warning",
    message: `The sweep shows ${formatSi(own, "F")} across the coil already, which is enough to be the chip.`,
    remedy: "If the chip was on the board, add --chip-fitted.",
  };
  return { ...result, assumptions, findings: [...result.findings, ...(added > 0 && own > added ? [twice] : [])] };
}

function ofInductance(settings: Settings, goal: Goal, chip: number | undefined): Result {
  const { inductance, capacitance = chip === undefined ? 0 : USUAL_COIL_CAPACITANCE } = settings;
  if (inductance === undefined) {
    throw new InputError("calibrate needs a Touchstone file, a resonance such as --measured 14.8MHz, or --inductance");
  }
  refuseAny(settings, ["fitted", "measured2", "fitted2"], "no resonance was measured (--measured)");
  const assumptions = [
    chip === undefined
      ? "No chip is across the coil (--chip)."
      : `The chip has ${formatSi(chip, "F")} (--chip-capacitance).`,
    settings.capacitance === undefined && `The coil has ${formatSi(capacitance, "F")} of its own (--capacitance).`,
    "Nothing was measured: a resonance of the board would correct these (--measured).",
  ].filter((sentence) => sentence !== false);
  return { ...calibrateFromValues(inductance, capacitance + (chip ?? 0), goal), assumptions };
}

function ofResonances(settings: Settings, goal: Goal, chip: number | undefined): Result {
  const { measured: first = 0, measured2: second } = settings;
  const fitted = settings.fitted;
  const resonance = { frequency: first, fitted: fitted ?? 0 };
  const assumptions =
    fitted === undefined ? [`No tuning capacitor was fitted at ${formatSi(first, "Hz", 4)} (--fitted).`] : [];
  if (second !== undefined) {
    refuseAny(settings, ["inductance", "capacitance"], "two resonances give L and C themselves");
    const other = { frequency: second, fitted: settings.fitted2 ?? 0 };
    return { ...calibrateFromResonances([resonance, other], goal), assumptions };
  }
  refuseAny(settings, ["fitted2"], "there is no second resonance (--measured2)");
  const inductance = settings.inductance;
  const own = settings.capacitance;
  if (inductance !== undefined) refuseAny(settings, ["capacitance"], "the resonance and --inductance give it");
  else if (chip !== undefined) {
    assumptions.push(`The chip has ${formatSi(chip, "F")}; a second resonance would measure it (--measured2).`);
    if (own === undefined)
      assumptions.push(`The coil has ${formatSi(USUAL_COIL_CAPACITANCE, "F")} of its own (--capacitance).`);
  }
  const capacitance = chip === undefined ? own : chip + (own ?? USUAL_COIL_CAPACITANCE);
  return { ...calibrateFromResonances([resonance], { ...goal, inductance, capacitance }), assumptions };
}

function refuseAny(settings: Settings, keys: (keyof Settings)[], reason: string): void {
  const given = keys.find((key) => settings[key] !== undefined);
  if (given) throw new InputError(`leave out --${typedName(given)}: ${reason}`);
}
