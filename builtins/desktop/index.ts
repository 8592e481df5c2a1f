// The desktop commands of dtksh, apart from those that are rows of the Motif addon. docs/desktop.md describes them.
import type { CommandRow } from '../../native/motif/index.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { ACTION_COMMANDS } from './actions/commands.ts';
import { CATALOG_COMMANDS } from './catalogs.ts';
import { builtinFor, type DesktopCommand } from './command.ts';
import { HELP_COMMANDS, noticePick } from './help/commands.ts';
import { serveHelp } from './help/viewer.ts';
import { forgetQuestion, noticeAnswer } from './questions.ts';
import { SESSION_COMMANDS } from './sessions.ts';
import { Toolkit } from './toolkit.ts';
import { TOOLTALK_COMMANDS } from './tooltalk/commands.ts';
import { NETFILE_COMMANDS } from './tooltalk/netfiles.ts';
import { TYPE_COMMANDS } from './types/commands.ts';
import { noticeSwitch, WORKSPACE_COMMANDS } from './workspaces.ts';

const GROUPS: Record<string, readonly DesktopCommand[]> = {
  help: HELP_COMMANDS,
  'message catalogs': CATALOG_COMMANDS,
  sessions: SESSION_COMMANDS,
  workspaces: WORKSPACE_COMMANDS,
  'data types': TYPE_COMMANDS,
  actions: ACTION_COMMANDS,
  ToolTalk: [...TOOLTALK_COMMANDS, ...NETFILE_COMMANDS],
};

export const DESKTOP_ROWS: readonly (DesktopCommand & CommandRow)[] = Object.entries(GROUPS).flatMap(([title, rows]) =>
  rows.map((row) => ({ ...row, group: `Desktop: ${title}` })),
);

export function desktopBuiltin(name: string): Builtin | undefined {
  const row = DESKTOP_ROWS.find((candidate) => name === candidate.name || name === candidate.alias);
  return row && builtinFor(name, row);
}

/** Takes what native/motif/desktop passes to `host::notify`. */
export function* onDesktopEvent(task: Task, [kind, subject, ...details]: string[]): Steps<void> {
  const toolkit = new Toolkit(task, kind);
  if (kind === 'help') yield* serveHelp(toolkit, subject, details[0], details[1]);
  else if (kind === 'property') noticeSwitch(toolkit);
  else if (kind === 'picked') noticePick(task, subject, details[0]);
  else if (kind === 'accepted') yield* noticeAnswer(toolkit, subject, details);
  else if (kind === 'dismissed') forgetQuestion(toolkit, subject);
}
