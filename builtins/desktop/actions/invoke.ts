// Carries out DtActionInvoke: shares the files out among runs, asks for what is missing, and starts each run.
import { dirname, resolve } from 'node:path';
import { S_IFDIR, S_IFMT } from '../../../native/posix/constants.ts';
import { statPath } from '../../../vm/io/open.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { start } from '../programs.ts';
import { ask, showError, showingErrors } from '../questions.ts';
import { hostName } from '../system.ts';
import type { Toolkit } from '../toolkit.ts';
import { sendForAction } from '../tooltalk/internal.ts';
import { choosePlan } from './choice.ts';
import { fillText, type Keyword, keywordsIn, type Values } from './keywords.ts';
import { launchOf } from './launch.ts';
import { type Plan, wordsOf } from './plan.ts';

export interface Invocation {
  readonly widget: string;
  readonly name: string;
  readonly terminalOptions: string;
  readonly host: string;
  /** Absolute. */
  readonly folder: string;
  /** As the script gave them. */
  readonly files: readonly string[];
}

function valuesFor(
  toolkit: Toolkit,
  { files, folder }: Invocation,
  keywords: Keyword[],
  answers: Map<string, string>,
): Values {
  const used = new Set<number>();
  const textsOf = ({ file, prompt, host }: Keyword): string[] => {
    if (host) return [(host === 'Display' && /^[^:/]+/.exec(toolkit.get('displayName'))?.[0]) || hostName()];
    if (file === 'rest') return files.filter((_, index) => !used.has(index + 1));
    if (file) used.add(file);
    return [(file ? files[file - 1] : undefined) ?? answers.get(prompt ?? '\0') ?? ''].filter(Boolean);
  };
  const values = new Map(
    keywords.map((keyword) => [
      keyword,
      textsOf(keyword).map((text) => (keyword.isPath ? resolve(folder, text) : text)),
    ]),
  );
  return (keyword) => values.get(keyword) ?? [];
}

function workingFolder(task: Task, { files, folder }: Invocation): string {
  if (files.length === 0) return folder;
  const path = resolve(folder, files[0]);
  const isFolder = (place: string): boolean => ((statPath(task, place)?.mode ?? 0) & S_IFMT) === S_IFDIR;
  return [path, dirname(path)].find(isFolder) ?? folder;
}

function* run(toolkit: Toolkit, invocation: Invocation, plan: Plan, answers: Map<string, string>): Steps<void> {
  const { task } = toolkit;
  const { widget, name, folder, terminalOptions, host } = invocation;
  const values = valuesFor(toolkit, invocation, keywordsIn(wordsOf(plan)), answers);
  if ('file' in plan) {
    const file = fillText(plan.file, values);
    const args = plan.words.map((word) => fillText(word, values));
    const message = { operation: plan.operation, file: file && resolve(folder, file), args };
    yield* sendForAction(toolkit, message, plan.isRequest, (later, cause) => showError(later, widget, name, cause));
  } else {
    const launch = launchOf(toolkit, plan, values, terminalOptions, host);
    start(task, { ...launch, folder: plan.folder ? resolve(folder, plan.folder) : workingFolder(task, invocation) });
  }
}

function* promptAndRun(toolkit: Toolkit, invocation: Invocation, plan: Plan): Steps<void> {
  const isMissing = ({ file }: Keyword): boolean => typeof file !== 'number' || file > invocation.files.length;
  const prompts = [
    ...new Set(
      keywordsIn(wordsOf(plan))
        .filter(isMissing)
        .flatMap(({ prompt }) => prompt ?? []),
    ),
  ];
  if (prompts.length === 0) return yield* run(toolkit, invocation, plan, new Map());
  ask(toolkit, invocation.widget, {
    kind: 'form',
    title: plan.label,
    message: plan.label,
    prompts,
    accept: (later, answers) => run(later, invocation, plan, new Map(prompts.map((text, at) => [text, answers[at]]))),
  });
}

function* share(toolkit: Toolkit, invocation: Invocation): Steps<void> {
  const { name, files, folder, widget } = invocation;
  const plan = yield* choosePlan(
    toolkit.task,
    name,
    files.map((file) => resolve(folder, file)),
  );
  const taken = keywordsIn(wordsOf(plan)).reduce(
    (most, { file = 0 }) => Math.max(most, file === 'rest' ? Infinity : file),
    1,
  );
  if (files.length <= taken) {
    yield* promptAndRun(toolkit, invocation, plan);
  } else if (taken === 1) {
    for (const file of files) yield* invoke(toolkit, { ...invocation, files: [file] });
  } else {
    ask(toolkit, widget, {
      kind: 'question',
      title: plan.label,
      message: `${plan.label} takes only ${taken} of the ${files.length} files. Go on without the others?`,
      accept: (later) => promptAndRun(later, invocation, plan),
    });
  }
}

export function invoke(toolkit: Toolkit, invocation: Invocation): Steps<void> {
  return showingErrors(toolkit, invocation.widget, invocation.name, () => share(toolkit, invocation));
}
