import { InputError } from "../core/errors.js";
import { once } from "../core/recent.js";
import { nearestNames, plainName } from "../core/suggest.js";
import { CATALOGUE, type CatalogueChip } from "./chips.js";

const NORDIC_WITHOUT_NFC = /^nrf528(05|10|11|20)/;

const namesOf = (chip: CatalogueChip) => [chip.name, ...chip.aliases];

/** The chip that `typed` names. Case, spaces and punctuation do not matter; a name that fits several is refused. */
export function findChip(typed: string): CatalogueChip {
  const exact = CATALOGUE.find((chip) => namesOf(chip).some((name) => plainName(name) === plainName(typed)));
  if (exact) return exact;
  const partial = plainName(typed).length >= 4 ? searchChips(typed) : [];
  if (partial.length === 1) return partial[0];
  if (partial.length > 1) {
    throw new InputError(`chip "${typed}" could be ${partial.map(({ name }) => `"${name}"`).join(" or ")}: name one`);
  }
  const coded = chipByOrderCode(typed);
  if (coded) return coded;
  if (NORDIC_WITHOUT_NFC.test(plainName(typed))) throw new InputError(`chip "${typed}" has no NFC pins`);
  const near = nearestNames(typed, CATALOGUE.flatMap(namesOf), 3).map(
    (name) => `"${name}" (${findChip(name).picofarads} pF)`,
  );
  const caution = "A like name may be of another family, with another capacitance, so check yours in its datasheet";
  const hint = near.length ? `did you mean ${near.join(" or ")}? ${caution}. ` : "";
  throw new InputError(
    `unknown chip "${typed}": ${hint}See \`coilsmith chips\`, or give an impedance such as "2k || 17pF"`,
  );
}

/** The chips whose names hold every word of `query`. */
export function searchChips(query: string): CatalogueChip[] {
  const words = query.split(/[\s_-]+/).map(plainName);
  return CATALOGUE.filter((chip) =>
    namesOf(chip).some((name) => words.every((word) => plainName(name).includes(word))),
  );
}

const longestNamesFirst = once(() =>
  CATALOGUE.flatMap((chip) => namesOf(chip).map((name) => ({ chip, name: plainName(name) }))).sort(
    (a, b) => b.name.length - a.name.length,
  ),
);

/** The chip that a part's value on a board stands for, such as `NT3H2111W0FHKH`. The longest name that fits wins. */
export function chipByOrderCode(value: string): CatalogueChip | undefined {
  const code = plainName(value);
  // A digit after a digit makes another part: NTAG2130 is no NTAG213.
  const fits = ({ name }: { name: string }) => code.startsWith(name) && !/^\d\d/.test(code.slice(name.length - 1));
  return CATALOGUE.find(({ orderCode }) => orderCode?.test(code)) ?? longestNamesFirst().find(fits)?.chip;
}
