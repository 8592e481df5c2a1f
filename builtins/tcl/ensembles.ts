// Ensembles: commands whose first argument picks another command.
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, noting, raise, tclError } from '../../vm/tcl/completion.ts';
import { Dict, toDict } from '../../vm/tcl/dict.ts';
import { Role } from '../../vm/tcl/frame.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import { finish, type Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list, textsOf, toList } from '../../vm/tcl/list.ts';
import type { Command, Namespace, Outcome } from '../../vm/tcl/namespace.ts';
import { toBoolean } from '../../vm/tcl/numbers.ts';
import { Relayed, wrongArguments } from '../../vm/tcl/usage.ts';
import type { Scalar } from '../../vm/value.ts';
import { alternatives, choose, pairs, prefixed, type Row, subcommands } from './rows.ts';

export const isExported = (space: Namespace, name: string): boolean =>
  space.exports.some((pattern) => globMatches(pattern, name));

interface Target {
  readonly words: readonly Scalar[];
  command: Command | undefined;
  /** How it was last called, if that was with nothing inserted. */
  plainCall: Relayed | undefined;
}

type Settings = Record<'-map' | '-parameters' | '-prefixes' | '-subcommands' | '-unknown', Scalar>;

export class Ensemble {
  readonly command: Command;
  settings: Settings = { '-map': '', '-parameters': '', '-prefixes': 1, '-subcommands': '', '-unknown': '' };
  private parameters: readonly Scalar[] = [];
  private targets = new Map<string, Target>();
  /** The command epoch at which `targets` was made. */
  private epoch = -1;

  constructor(
    private readonly interp: Interp,
    readonly space: Namespace,
    name: string,
  ) {
    this.command = interp.define(name, (_, args, called) => this.run(args, called, true), space);
    this.command.owner = this;
    space.onDelete.push(() => interp.deleteCommand(this.command));
  }

  configure(settings: Partial<Settings>): void {
    this.settings = { ...this.settings, ...settings };
    this.parameters = itemsOf(this.settings['-parameters']).slice();
    this.command.builtin = undefined;
    this.targets.clear();
    this.interp.runtime.noteChange(this.command);
  }

  private names(): string[] {
    const listed = textsOf(this.settings['-subcommands']);
    const mapped = [...toDict(this.settings['-map']).entries.keys()];
    const { space } = this;
    const names =
      listed.length > 0
        ? listed
        : mapped.length > 0
          ? mapped
          : [...space.commands.keys()].filter((name) => isExported(space, name));
    return [...new Set(names)].sort();
  }

  private find(word: string): [name: string, target: Target] | undefined {
    const names = this.names();
    const matches = this.settings['-prefixes'] ? prefixed(word, names) : names.filter((name) => name === word);
    if (matches.length !== 1) return undefined;
    const [name] = matches;
    const mapped = toDict(this.settings['-map']).get(name);
    const implied = toList(this.settings['-subcommands']).length > 0 ? name : this.space.qualify(name);
    const words = mapped === undefined ? [implied] : itemsOf(mapped).slice();
    const target = { words, command: this.interp.findCommand(`${words[0]}`, this.space), plainCall: undefined };
    // What is mapped stays so, while the exports can change with any command.
    if (name === word && mapped !== undefined) this.targets.set(name, target);
    else if (name === word) this.exported.set(name, target);
    return [name, target];
  }

  private readonly exported = new Map<string, Target>();

  private run(args: Scalar[], name: Scalar, mayAsk: boolean): Outcome {
    const { interp, parameters } = this;
    const count = parameters.length;
    if (args.length <= count) wrongArguments(name, [...parameters, 'subcommand ?arg ...?'].join(' '));
    if (this.epoch !== interp.runtime.commandEpoch) {
      this.epoch = interp.runtime.commandEpoch;
      this.exported.clear();
      for (const target of this.targets.values()) target.command = undefined;
    }
    const word = `${args[count]}`;
    const known = this.targets.get(word) ?? this.exported.get(word);
    if (known && !known.command?.deleted) return this.invoke(known, word, args, name);
    const found = this.find(word);
    if (found) return this.invoke(found[1], found[0], args, name);
    if (mayAsk && toList(this.settings['-unknown']).length > 0) return this.askHandler(args, name);
    const names = this.names();
    const kind = this.settings['-prefixes'] && names.length > 0 ? 'unknown or ambiguous' : 'unknown';
    const cause =
      names.length === 0
        ? `namespace ${this.space.fullName} does not export any commands`
        : `must be ${alternatives(names, true)}`;
    return raise(`${kind} subcommand "${word}": ${cause}`, 'TCL', 'LOOKUP', 'SUBCOMMAND', word);
  }

  private invoke(target: Target, subcommand: Scalar, args: Scalar[], name: Scalar): Outcome {
    const { words } = target;
    const count = this.parameters.length;
    target.command ??= this.interp.findCommand(`${words[0]}`, this.space);
    const rest = args.slice(count + 1);
    const inserted = words.length - 1 + count;
    if (inserted === 0) {
      if (target.plainCall?.caller !== name) target.plainCall = new Relayed(words[0], name, [subcommand]);
      return this.interp.dispatch(target.command, target.plainCall, rest);
    }
    const leading = args.slice(0, count);
    const relayed = new Relayed(words[0], name, [...leading, subcommand], inserted);
    return this.interp.dispatch(target.command, relayed, [...words.slice(1), ...leading, ...rest]);
  }

  private *askHandler(args: Scalar[], name: Scalar): Steps<Scalar> {
    const { interp, command } = this;
    const words = [...itemsOf(this.settings['-unknown']), command.fullName, ...args];
    let answer: Scalar;
    try {
      answer = (yield interp.call(words, interp.level, Role.LoggedCall)) as Scalar;
    } catch (thrown) {
      if (!(thrown instanceof Completion)) throw thrown;
      if (thrown.isError) throw thrown.note('ensemble unknown subcommand handler');
      const code = Code[thrown.seen]?.toLowerCase() ?? thrown.seen;
      const error = tclError(
        `unknown subcommand handler returned bad code: ${code}`,
        'TCL',
        'ENSEMBLE',
        'UNKNOWN_RESULT',
      );
      error.errorInfo = `${error.value}\n    result of ensemble unknown subcommand handler: ${list(words)}`;
      throw error;
    }
    if (command.deleted) {
      const error = tclError('unknown subcommand handler deleted its ensemble', 'TCL', 'ENSEMBLE', 'UNKNOWN_DELETED');
      throw error.note('ensemble unknown subcommand handler');
    }
    const prefix = noting('while parsing result of ensemble unknown subcommand handler', () => itemsOf(answer).slice());
    if (prefix.length === 0) return yield* finish(this.run(args, name, false));
    return yield* finish(
      this.invoke(
        { words: prefix, command: undefined, plainCall: undefined },
        args[this.parameters.length],
        args,
        name,
      ),
    );
  }
}

function parseSetting(option: string, value: Scalar, space: Namespace): Scalar {
  if (option === '-prefixes') return +toBoolean(value);
  if (option !== '-map') return toList(value);
  const entries = pairs(toDict(value).flat()).map(([name, target]) => {
    const [first, ...rest] = itemsOf(target);
    if (first === undefined)
      raise('ensemble subcommand implementations must be non-empty lists', 'TCL', 'ENSEMBLE', 'EMPTY_TARGET');
    return [name, `${first}`.startsWith('::') ? target : list([space.qualify(`${first}`), ...rest])];
  });
  return Dict.of(entries.flat());
}

const SETTINGS = ['-parameters', '-prefixes', '-subcommands', '-unknown'] as const;
const READABLE = ['-map', '-namespace', ...SETTINGS] as const;

export const ensembleRow: Row = subcommands(
  'subcommand ?arg ...?',
  {
    configure: [
      'cmdname ?-option value ...? ?arg ...?',
      (interp, [name, ...options], refuse) => {
        const { space } = interp.level;
        if (options.length > 1 && options.length % 2 !== 0) refuse();
        const command =
          interp.findCommand(`${name}`, space) ?? raise(`unknown command "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
        const ensemble = command.origin.owner;
        if (!(ensemble instanceof Ensemble))
          raise(`"${name}" is not an ensemble command`, 'TCL', 'LOOKUP', 'ENSEMBLE', name);
        const current = { ...ensemble.settings, '-namespace': ensemble.space.fullName };
        if (options.length === 0) return list(READABLE.flatMap((option) => [option, current[option]]));
        if (options.length === 1) return current[choose(options[0], READABLE)];
        const changes = pairs(options).map(([word, value]) => {
          const option = choose(word, READABLE);
          if (option === '-namespace') raise('option -namespace is read-only', 'TCL', 'ENSEMBLE', 'READ_ONLY');
          return [option, parseSetting(option, value, space)];
        });
        ensemble.configure(Object.fromEntries(changes));
        return '';
      },
    ],
    create: [
      '?option value ...?',
      (interp, options, refuse) => {
        const { space } = interp.level;
        if (options.length % 2 !== 0) refuse();
        const given = pairs(options).map(([word, value]) => {
          const option = choose(word, ['-command', '-map', ...SETTINGS]);
          return [option, option === '-command' ? value : parseSetting(option, value, space)];
        });
        const { '-command': name = space.fullName, ...settings } = Object.fromEntries(given);
        const ensemble = new Ensemble(interp, space, `${name}`);
        ensemble.configure(settings);
        return ensemble.command.fullName;
      },
    ],
    exists: [
      'cmdname',
      (interp, [name]) => +(interp.findCommand(`${name}`, interp.level.space)?.origin.owner instanceof Ensemble),
    ],
  },
  'subcommand',
);
