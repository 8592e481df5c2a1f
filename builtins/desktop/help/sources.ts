// Fetches what a help dialog's resources name. Whatever goes wrong fails with the text to show instead.

import { R_OK } from '../../../native/posix/constants.ts';
import { isFile } from '../../../vm/commands/path.ts';
import { fail, reason, ScriptError } from '../../../vm/errors.ts';
import { statPath } from '../../../vm/io/open.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decodeScript } from '../../../vm/text/script.ts';
import { perShell } from '../command.ts';
import { outputOf } from '../programs.ts';
import { exported, fillTemplate, home, readBytes } from '../system.ts';
import { Page, type Place } from './page.ts';
import { type Topic, Volume } from './volume.ts';

export interface Content {
  readonly page: Page;
  readonly volume?: Volume;
  readonly topic?: Topic;
}

function volumePlaces(task: Task, H: string): string[] {
  const within = (folders: string[]): string => folders.map((folder) => `${folder}/%H:${folder}/%H.sdl`).join(':');
  const own = `${home(task).replaceAll('%', '%%')}/.dt/help`;
  const system = ['/etc/dt', '/usr/dt'].flatMap((root) => [`${root}/appconfig/help/%L`, `${root}/appconfig/help/C`]);
  const templates = [
    exported(task, 'DTHELPUSERSEARCHPATH') ?? within([`${own}/${exported(task, 'DTUSERSESSION') ?? ''}`, own]),
    exported(task, 'DTHELPSEARCHPATH') ?? within(system),
  ].flatMap((list) => list.split(':').filter(Boolean));
  const searched = templates.map((template) => fillTemplate(task, template, { H, T: 'volumes' }));
  const direct = [H, `${H}.sdl`];
  return (H.includes('/') ? [...direct, ...searched] : [...searched, ...direct]).flatMap((path) => [path, `${path}.Z`]);
}

export function findVolume(task: Task, name: string): string | undefined {
  return volumePlaces(task, name).find((path) => isFile(task, path, R_OK));
}

/** Readers mostly stay in one volume. */
const lastVolumeOf = perShell((): { key?: string; volume?: Volume } => ({}));

function openVolume(task: Task, name: string, path: string): Volume {
  const last = lastVolumeOf(task);
  const { inode, size, modified } = statPath(task, path) ?? {};
  const key = [name, inode, size, modified].join();
  if (last.key !== key) Object.assign(last, { volume: new Volume(readOrFail(task, path), name), key });
  return last.volume as Volume;
}

function readOrFail(task: Task, path: string): Buffer {
  const bytes = readBytes(task, path);
  return typeof bytes === 'number' ? fail(`it cannot be read ${reason(bytes)}`) : bytes;
}

function naming<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof ScriptError ? new ScriptError(`${path} cannot be shown: ${thrown.message}.`) : thrown;
  }
}

function fetchTopic(task: Task, name: string, location: string): Content {
  if (name === '') fail('No help volume specified.');
  const path =
    findVolume(task, name) ??
    fail(`The help that you asked for is not installed.\n\nHelp Volume: ${name}\nLocation ID: ${location}`);
  const volume = naming(path, () => openVolume(task, name, path));
  const topic = volume.locate(location) ?? fail(`Nonexistent location ID: ${location}`);
  return { page: naming(path, () => volume.page(topic)), volume, topic };
}

/** A character struck over another is bold, which a text widget cannot show, or over `_` is underlined. */
function withoutOverstrikes(output: string): Page {
  const page = new Page();
  for (const [index, piece] of output.split(/((?:_[\b][^_])+)/u).entries()) {
    const write = (): void => page.add(piece.replace(/.[\b]/gu, ''));
    if (index % 2) page.mark(undefined, write);
    else write();
  }
  return page;
}

function* fetchManual(task: Task, name: string, columns: string): Steps<Page> {
  const words = name
    .replace(/^(\S+)\((\w+)\)$/, '$2 $1')
    .split(/\s+/)
    .filter(Boolean);
  if (words.length === 0) fail('No manual page specified.');
  // A narrow page reads badly when it is justified and hyphenated.
  const MANOPT = `--nj --nh ${exported(task, 'MANOPT') ?? ''}`;
  const variables = { MANOPT, MANWIDTH: columns, MAN_KEEP_FORMATTING: '1', GROFF_NO_SGR: '1', MANPAGER: 'cat' };
  const { text, status } = yield* outputOf(task, { args: ['man', '--', ...words], variables, quiet: true });
  return status === 0 && text !== '' ? withoutOverstrikes(text) : fail(`There is no manual page for ${name}.`);
}

export function* fetchContent(task: Task, place: Place, columns: string): Steps<Content> {
  const { helpType, helpVolume = '', locationId, stringData = '', helpFile = '', manPage = '' } = place;
  if (helpType === 'HELP_TYPE_TOPIC') return fetchTopic(task, helpVolume, locationId || '_HOMETOPIC');
  if (helpType === 'HELP_TYPE_MAN_PAGE') return { page: yield* fetchManual(task, manPage, columns) };
  if (helpType !== 'HELP_TYPE_FILE') return { page: new Page(stringData) };
  if (helpFile === '') fail('No file specified.');
  return { page: naming(helpFile, () => new Page(decodeScript(readOrFail(task, helpFile)))) };
}
