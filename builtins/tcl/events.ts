// Tcl's source of events: timers, idle callbacks and channels, in Tcl's order.
import { POLLIN, POLLOUT } from '../../native/posix/constants.ts';
import { isReady } from '../../native/posix/index.ts';
import { waitFor } from '../../vm/process/traps.ts';
import { SmallSet } from '../../vm/small-set.ts';
import type { EventSource } from '../../vm/tasks/events.ts';
import type { Steps, Wait } from '../../vm/tasks/frame.ts';
import { Code, type Completion, raise, unexpected } from '../../vm/tcl/completion.ts';
import { toDict } from '../../vm/tcl/dict.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { concatenate, itemsOf, list } from '../../vm/tcl/list.ts';
import type { Outcome } from '../../vm/tcl/namespace.ts';
import { integerOrNothing, toWide } from '../../vm/tcl/numbers.ts';
import { fromOptions, optionsOf } from '../../vm/tcl/options.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { Access, setGlobalTraces } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { attempt } from './control.ts';
import type { Channel } from './io/channel.ts';
import { choose, done, prefixed, type Rows } from './rows.ts';

interface Callback {
  readonly interp: Interp;
  run(): Outcome | Steps<unknown>;
}

interface Timer extends Callback {
  readonly id: string;
  readonly script: Scalar;
  /** On the clock of `performance.now()`. An idle callback has none. */
  readonly due: number | undefined;
}

/** The events of all the interpreters of one shell. */
class Events implements EventSource {
  /** In the order in which they were made. */
  readonly timers = new SmallSet<Timer>();
  private readonly channels = new Set<Channel>();
  /** What has been found ready, and has not run yet. */
  private readonly queue: (() => Steps<void>)[] = [];
  private timerCount = 0;
  /** What the last look at the timers and channels found to wait for. */
  private awaited: Wait = {};
  private changes = 0;
  private whenIdle: ((work: () => Steps<void>) => void) | undefined = undefined;

  constructor(private readonly interp: Interp) {
    interp.machine.events.add(this);
  }

  schedule(interp: Interp, delay: number | undefined, script: Scalar, run: Callback['run'], listed = true): string {
    const id = listed ? `after#${this.timerCount++}` : '';
    const timer = { id, interp, script, run, due: delay === undefined ? undefined : performance.now() + delay };
    this.timers.add(timer);
    this.changes++;
    if (delay === undefined) this.whenIdle?.(() => this.runTimers([timer]));
    return id;
  }

  watch(
    channel: Channel,
    event: string,
    handler: (Callback & { run(): Steps<unknown>; script: Scalar }) | undefined,
  ): void {
    if (handler) channel.handlers.set(event, handler);
    else channel.handlers.delete(event);
    this.channels.add(channel);
    this.changes++;
    channel.driver.watch?.([...channel.handlers.keys()]);
  }

  private enqueue(timers: Timer[]): void {
    // They are one event, so that all of them run before a `vwait` looks at its variable.
    if (timers.length > 0) this.queue.push(() => this.runTimers(timers));
  }

  private *runTimers(timers: Timer[]): Steps<void> {
    for (const timer of timers) if (this.timers.delete(timer)) yield* runCallback(timer);
  }

  /** Queues the timers and channels that are ready, and gives what to wait for if none is. */
  private gather(): Wait {
    const now = performance.now();
    const timed = [...this.timers].filter(({ due }) => due !== undefined) as (Timer & { due: number })[];
    this.enqueue(timed.filter(({ due }) => due <= now).sort((left, right) => left.due - right.due));
    const descriptors: { fd: number; events: number }[] = [];
    this.interp.machine.io.settle();
    for (const channel of this.channels) {
      if (channel.handlers.size === 0) this.channels.delete(channel);
      for (const event of channel.handlers.keys()) {
        const reads = event === 'readable';
        const [fd, events] = [channel.driver.descriptor?.(!reads), reads ? POLLIN : POLLOUT];
        const buffered = reads && channel.pendingInput > 0 && !channel.blocked;
        const ready = fd === undefined ? !channel.driver.watch || channel.posted.delete(event) : isReady(fd, events);
        if (buffered || ready) this.queue.push(() => runCallback(channel.handlers.get(event)));
        else if (fd !== undefined) descriptors.push({ fd, events });
      }
    }
    return { descriptors, deadline: timed.reduce((soonest, { due }) => Math.min(soonest, due), Infinity) };
  }

  *serve(): Steps<boolean> {
    if (this.queue.length === 0) this.awaited = this.gather();
    const event = this.queue.shift();
    if (event) yield* event();
    return event !== undefined;
  }

  private idleTimers(): Timer[] {
    return [...this.timers].filter(({ due }) => due === undefined);
  }

  /** Tk takes over the idle callbacks, which programs expect to run in order with its redrawing. */
  leaveIdleTo(queue: Events['whenIdle']): void {
    this.whenIdle = queue;
    for (const timer of this.idleTimers()) queue?.(() => this.runTimers([timer]));
  }

  *serveIdle(): Steps<boolean> {
    const batch = this.whenIdle ? [] : this.idleTimers();
    yield* this.runTimers(batch);
    return batch.length > 0;
  }

  /** Any command may have read from a channel, and left input in its buffer. */
  wait(): Wait {
    const activity = (): number => this.changes + this.interp.commandCount;
    const seen = activity();
    return { ...this.awaited, until: () => activity() !== seen };
  }
}

export const eventsOf = (interp: Interp): Events => (interp.parent ? eventsOf(interp.parent) : interp.state(Events));

/** The errors of callbacks that wait to be reported, and the command that reports them. */
export class BackgroundErrors {
  handler: Scalar = '::tcl::Bgerror';
  private readonly pending: Completion[] = [];

  constructor(private readonly interp: Interp) {}

  add(completion: Completion): void {
    this.interp.record(completion);
    if (this.pending.push(completion) === 1)
      eventsOf(this.interp).schedule(this.interp, undefined, '', () => this.report(), false);
  }

  private *report(): Steps<void> {
    const { interp, pending } = this;
    for (; pending.length > 0; pending.shift()) {
      const words = [...itemsOf(this.handler), pending[0].value, optionsOf(pending[0])];
      const ending = yield* attempt(() => interp.call(words, interp.globalLevel));
      if (ending.seen === Code.Break) pending.length = 1;
      if (ending.isError)
        interp.task.write(2, `error in background error handler:\n${ending.errorInfo ?? ending.value}\n`);
    }
  }
}

function* runCallback(callback: Callback | undefined): Steps<void> {
  if (callback === undefined || callback.interp.deleted) return;
  const { interp } = callback;
  const { task } = interp;
  const { status } = task;
  const ending = yield* attempt(() => interp.within(interp.globalLevel, callback.run as () => Outcome));
  task.status = status;
  if (ending.seen !== Code.Ok) interp.state(BackgroundErrors).add(ending);
}

function* reportInBackground(interp: Interp, [message, options]: Scalar[]): Steps<Scalar> {
  const given = fromOptions(toDict(options).flat(), message);
  if (given.seen === Code.Ok) return '';
  const error = given.isError ? given : unexpected(given);
  interp.record(error);
  const ending = yield* attempt(() => interp.evaluate(`${list(['bgerror', error.value])}`, interp.globalLevel));
  if (ending.seen === Code.Break) throw ending;
  if (!ending.isError) return '';
  const failure = `bgerror failed to handle background error.\n    Original error: ${error.value}\n    Error in bgerror: ${ending.value}`;
  interp.task.write(2, `${interp.root.commands.has('bgerror') ? failure : error.errorInfo}\n`);
  return '';
}

function* sleep(interp: Interp, milliseconds: number): Steps<Scalar> {
  const deadline = performance.now() + milliseconds;
  while (performance.now() < deadline) yield* waitFor(interp.task, { deadline });
  return '';
}

/** `mark` goes before the script when it runs, to say which language it is in. */
export function after(interp: Interp, [first, ...rest]: Scalar[], name: Scalar, mark = ''): Outcome {
  const events = eventsOf(interp);
  const script = rest.length === 1 ? rest[0] : concatenate(rest);
  const marked = mark === '' || `${script}`.startsWith('#!tcl\n') ? script : mark + script;
  const run = (): Outcome => interp.evaluate(marked, interp.globalLevel, '"after" script');
  if (integerOrNothing(first) !== undefined) {
    const delay = Math.max(Number(toWide(first)), 0);
    return rest.length === 0 ? sleep(interp, delay) : events.schedule(interp, delay, script, run);
  }
  const [option, other] = prefixed(`${first}`, ['cancel', 'idle', 'info']);
  if (option === undefined || other !== undefined) {
    raise(
      `bad argument "${first}": must be cancel, idle, info, or an integer`,
      'TCL',
      'LOOKUP',
      'INDEX',
      'argument',
      first,
    );
  }
  if (option === 'info' ? rest.length > 1 : rest.length === 0) {
    wrongArguments(name, { cancel: 'id|command', idle: 'script ?script ...?', info: '?id?' }[option], [option]);
  }
  if (option === 'idle') return events.schedule(interp, undefined, script, run);
  const own = [...events.timers].filter((timer) => timer.interp === interp && timer.id !== '').reverse();
  const numbered = own.find(({ id }) => id === `${script}`);
  if (option === 'cancel')
    return done(events.timers.delete((own.find((timer) => `${timer.script}` === `${script}`) ?? numbered) as Timer));
  if (rest.length === 0) return list(own.map(({ id }) => id));
  if (!numbered) raise(`event "${script}" doesn't exist`, 'TCL', 'LOOKUP', 'EVENT', script);
  return list([numbered.script, numbered.due === undefined ? 'idle' : 'timer']);
}

export function* vwait(interp: Interp, [name]: Scalar[]): Steps<Scalar> {
  let changed = false;
  const run = (): void => {
    changed = true;
  };
  const trace = { operations: ['write', 'unset'], run };
  const variable = new Access(interp.globalLevel, name).prepare('trace');
  setGlobalTraces(interp, variable, [trace, ...(variable.traits.traces ?? [])]);
  try {
    if (!(yield* interp.machine.events.run(interp.task, () => changed)))
      raise(`can't wait for variable "${name}": would wait forever`, 'TCL', 'EVENT', 'NO_SOURCES');
  } finally {
    if (variable.traits.traces)
      setGlobalTraces(
        interp,
        variable,
        variable.traits.traces.filter((one) => one !== trace),
      );
  }
  return '';
}

export const eventRows: Rows = {
  after: ['option ?arg ...?', (interp, args, _, name) => after(interp, args, name)],
  vwait: ['name', vwait],
  update: [
    '?idletasks?',
    function* (interp, [option]) {
      const idleOnly = option !== undefined && choose(option, ['idletasks']) !== undefined;
      while (yield* interp.machine.events.serve(interp.task, idleOnly));
      return '';
    },
  ],
  'tcl::Bgerror': ['msg options', reportInBackground],
};
