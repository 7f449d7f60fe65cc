// What each job's runner gives, and the parts of a view that they all share.

import { baseName, type OutputFile } from "../../core/files.js";
import { type Finding, gravestFirst } from "../../core/finding.js";
import type { Progress } from "../../core/progress.js";
import type { Section } from "../../report/blocks.js";
import { placeText } from "../../report/figures.js";
import { type Content, type Markup, xml } from "../../report/markup.js";
import type { JobName } from "../jobs.js";
import type { Answer, View } from "../messages.js";
import { offerButtons } from "../offers.js";
import type { Task } from "../task.js";

export interface Outcome {
  /** Of the download. */
  name: string;
  answer(): Answer;
  files(onProgress: Progress): OutputFile[];
}

export type JobRunner = (task: Task, onProgress: Progress) => Outcome;

const SEVERITY_WORDS = { error: "Fault", warning: "Warning", info: "Note" };

export const stemOf = (path: string): string => baseName(path).replace(/\.\w+$/, "");

export function viewOf(parts: Partial<Record<keyof View, Content>>): View {
  return Object.fromEntries(Object.entries(parts).map(([part, content]) => [part, xml`${content}`.markup]));
}

/** Faults and warnings, and apart from them the notes, each numbered as on the drawing of an audit. */
export function findingParts(job: JobName, findings: Finding[], yDown = true, manyCoils = false) {
  const list = (title: string, areNotes: boolean) => {
    const items = gravestFirst(findings).flatMap((finding, i) => {
      const { severity, code, message, remedy, offers } = finding;
      if ((severity === "info") !== areNotes) return [];
      return xml`<li class="${severity}" value="${i + 1}" data-code="${code}"><p><strong>${SEVERITY_WORDS[severity]}.</strong> ${message} <span class="note">${placeText(finding, yDown, manyCoils)}</span></p>
${remedy && xml`<p class="remedy">${remedy}</p>`}${offerButtons(job, offers)}</li>`;
    });
    return items.length > 0 && xml`<h3>${title}</h3><ol class="findings">${items}</ol>`;
  };
  return { problems: list("What to look at", false), notes: list("Good to know", true) };
}

/** A report's sections, each behind its title; those whose titles start so are `opened`. The findings have their own parts of the page. */
export function folded(sections: Content, opened: string[] = []): Markup {
  const folds = sectionsIn(sections)
    .filter(({ title }) => title !== "Findings")
    .map(
      ({ title, body }) =>
        xml`<details${opened.some((start) => title.startsWith(start)) && " open"}><summary>${title}</summary><div>${body}</div></details>`,
    );
  return xml`<h3>In detail</h3>${folds}`;
}

function sectionsIn(content: Content): Section[] {
  if (Array.isArray(content)) return content.flatMap(sectionsIn);
  return typeof content === "object" && "title" in content ? [content as Section] : [];
}
