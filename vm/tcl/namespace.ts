// Namespaces, and the commands in them.
import type { CodeFrame, Steps } from '../tasks/frame.ts';
import { boundedCache } from '../text/cache.ts';
import type { Scalar } from '../value.ts';
import type { Globals } from '../variables/scope.ts';
import type { Interp } from './interp.ts';
import type { Procedure } from './procedure.ts';

/** A result, or the work that will give one. */
export type Outcome = Scalar | CodeFrame | Steps<Scalar>;

/** The command may keep `args`. `name` is the word that called it, for messages. */
export type Run = (interp: Interp, args: Scalar[], name: Scalar) => Outcome;

export interface CommandTrace {
  readonly operations: readonly string[];
  readonly script: string;
  active: boolean;
}

export class Command {
  deleted = false;
  /** The name under which it was built in, for as long as code compiled inline may stand for it. */
  builtin: string | undefined = undefined;
  /** See `Runtime.fallbacks`. */
  fallbackEpoch = -1;
  procedure: Procedure | undefined = undefined;
  /** What it was imported from. */
  source: Command | undefined = undefined;
  importers: Set<Command> | undefined = undefined;
  /** The ensemble, object, alias or coroutine behind it. */
  owner: unknown = undefined;
  onDelete: (() => void) | undefined = undefined;
  onRename: (() => void) | undefined = undefined;
  /** Those on `rename` and `delete`, newest first. */
  traces: readonly CommandTrace[] = NO_TRACES;
  /** Those on its execution, newest first. */
  watches: readonly CommandTrace[] = NO_TRACES;

  constructor(
    public name: string,
    public space: Namespace,
    public run: Run,
  ) {}

  get fullName(): string {
    return this.space.qualify(this.name);
  }

  get origin(): Command {
    return this.source?.origin ?? this;
  }
}

const NO_TRACES: readonly CommandTrace[] = [];

export interface QualifiedName {
  readonly absolute: boolean;
  readonly path: readonly string[];
  readonly tail: string;
}

const COLON = 58;

export const isAbsolute = (name: string): boolean =>
  name.length > 1 && name.charCodeAt(0) === COLON && name.charCodeAt(1) === COLON;

export const splitName = boundedCache(2048, (name): QualifiedName => {
  const path = name.split(/::+/);
  const absolute = isAbsolute(name);
  const tail = path.pop() as string;
  return { absolute, path: absolute ? path.slice(1) : path, tail };
});

export function tailOf(name: string): string {
  return name.includes('::') ? splitName(name).tail : name;
}

export class Namespace {
  readonly fullName: string;
  readonly children = new Map<string, Namespace>();
  readonly commands = new Map<string, Command>();
  exports: string[] = [];
  path: readonly Namespace[] = [];
  unknown: Scalar | undefined = undefined;
  /** A dying one has lost its name, but keeps its contents while code still runs in it. */
  state: 'live' | 'dying' | 'dead' = 'live';
  /** Run when it starts to be deleted. */
  readonly onDelete: (() => void)[] = [];

  constructor(
    readonly name: string,
    readonly parent: Namespace | undefined,
    readonly variables: Globals,
  ) {
    this.fullName = parent ? parent.qualify(name) : '::';
  }

  qualify(name: string): string {
    return this.parent ? `${this.fullName}::${name}` : `::${name}`;
  }

  /** `qualified` is the name in parts, if it has any. */
  command(name: string, qualified: QualifiedName | undefined): Command | undefined {
    return qualified ? this.descend(qualified.path)?.commands.get(qualified.tail) : this.commands.get(name);
  }

  descend(path: readonly string[]): Namespace | undefined {
    let space: Namespace | undefined = this;
    for (let index = 0; space && index < path.length; index++) space = space.children.get(path[index]);
    return space;
  }
}
