// The names of signals, and a task's table of traps.
import {
  SIGCHLD,
  SIGCONT,
  SIGRTMAX,
  SIGRTMIN,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
  SIGURG,
  SIGWINCH,
} from '../../native/posix/constants.ts';

/** By number from 1, each with what ksh93 says of a job that it ends or stops. */
const CLASSIC = [
  'HUP Hangup',
  'INT Interrupt',
  'QUIT Quit',
  'ILL Illegal instruction',
  'TRAP Trace/BPT trap',
  'ABRT Abort',
  'BUS Bus error',
  'FPE Floating exception',
  'KILL Killed',
  'USR1 User signal 1',
  'SEGV Memory fault',
  'USR2 User signal 2',
  'PIPE Broken Pipe',
  'ALRM Alarm call',
  'TERM Terminated',
  'STKFLT Stack fault',
  'CHLD Death of Child',
  'CONT Stopped process continued',
  'STOP Stopped (SIGSTOP)',
  'TSTP Stopped',
  'TTIN Stopped (SIGTTIN)',
  'TTOU Stopped (SIGTTOU)',
  'URG Socket interrupt',
  'XCPU Exceeded CPU time limit',
  'XFSZ Exceeded file size limit',
  'VTALRM Virtual timer alarm',
  'PROF Profiling time alarm',
  'WINCH Window size change',
  'POLL Polling alarm',
  'PWR Power fail',
  'SYS Bad system call',
];
const SYNONYMS: Record<string, string> = { IOT: 'ABRT', CLD: 'CHLD', IO: 'POLL' };

export function signalName(signal: number): string {
  if (signal === 0) return 'EXIT';
  if (signal <= CLASSIC.length) return CLASSIC[signal - 1].split(' ', 1)[0];
  if (signal < SIGRTMIN) return `SIG${signal}`;
  const [above, below] = [signal - SIGRTMIN, SIGRTMAX - signal];
  return above <= below ? `RTMIN${above ? `+${above}` : ''}` : `RTMAX${below ? `-${below}` : ''}`;
}

export function signalDescription(signal: number): string {
  return CLASSIC[signal - 1]?.replace(/^\w+ /, '') ?? `Signal ${signal}`;
}

/** Takes a number, or a name in either case with or without SIG. EXIT is 0. */
export function signalNumber(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) <= SIGRTMAX ? Number(text) : undefined;
  const bare = text.toUpperCase().replace(/^SIG(?!\d)/, '');
  for (let signal = 0; signal <= SIGRTMAX; signal++) if (signalName(signal) === (SYNONYMS[bare] ?? bare)) return signal;
  return undefined;
}

/** Untrapped, these do not end a shell. */
export const HARMLESS_SIGNALS: ReadonlySet<number> = new Set([
  SIGCHLD,
  SIGCONT,
  SIGURG,
  SIGWINCH,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
]);

export const PSEUDO_SIGNALS = ['ERR', 'DEBUG', 'KEYBD'] as const;

/** A signal's number, 0 for EXIT, or a pseudo-signal. */
export type Condition = number | (typeof PSEUDO_SIGNALS)[number];

/** Immutable, like a task's options. An empty action means "ignore". */
export class Traps {
  readonly exit: string | undefined;
  readonly error: string | undefined;
  readonly debug: string | undefined;

  constructor(
    readonly actions: ReadonlyMap<Condition, string> = new Map(),
    /** What `trap` lists in a subshell that has set none of its own, so that `$(trap)` works. */
    readonly inherited?: Traps,
    /** The signals whose traps belong to a caller. One of these ends the function before its trap runs. */
    readonly callers: ReadonlySet<Condition> = new Set(),
  ) {
    this.exit = actions.get(0);
    this.error = actions.get('ERR');
    this.debug = actions.get('DEBUG') || undefined;
  }

  action(condition: Condition): string | undefined {
    return this.actions.get(condition);
  }

  ignores(signal: number): boolean {
    const action = this.action(signal);
    return action === '' || (action === undefined && HARMLESS_SIGNALS.has(signal));
  }

  ignoredSignals(): number[] {
    return [...this.actions].flatMap(([condition, action]) =>
      typeof condition === 'number' && condition > 0 && !action ? [condition] : [],
    );
  }

  /** Whether any code is waiting for a condition. */
  get armed(): boolean {
    return [...this.actions.values()].some((action) => action !== '');
  }

  with(condition: Condition, action: string | undefined): Traps {
    const actions = new Map(this.actions);
    if (action === undefined) actions.delete(condition);
    else actions.set(condition, action);
    return new Traps(actions, undefined, new Set([...this.callers].filter((other) => other !== condition)));
  }

  private readonly derived = new Map<string, Traps>();

  /** Subshells and calls are frequent, so each table that they start with is made once. */
  private derive(key: string, make: () => Traps): Traps {
    if (this.actions.size === 0) return this;
    if (!this.derived.has(key)) this.derived.set(key, make());
    return this.derived.get(key) as Traps;
  }

  forSubshell(keepsDebug: boolean): Traps {
    return this.derive(keepsDebug ? 'traced subshell' : 'subshell', () => {
      const kept = [...this.actions].filter(([condition, action]) =>
        condition === 'DEBUG' ? keepsDebug : action === '' && condition !== 0,
      );
      return new Traps(new Map(kept), this.inherited ?? this);
    });
  }

  forFunction(keepsDebug: boolean): Traps {
    return this.derive(keepsDebug ? 'traced function' : 'function', () => {
      const kept = [...this.actions].filter(([condition]) =>
        condition === 'DEBUG' ? keepsDebug : condition !== 0 && condition !== 'ERR',
      );
      const fatal = kept.flatMap(([condition]) =>
        typeof condition === 'number' && !HARMLESS_SIGNALS.has(condition) ? [condition] : [],
      );
      return new Traps(new Map(kept), undefined, new Set(fatal));
    });
  }
}
