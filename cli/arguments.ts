// The command line of the shells: ksh93's, plus --help and --version.
import { type OptionWords, parseOptionWords } from '../builtins/ksh/option-words.ts';
import { fail } from '../vm/errors.ts';
import type { TierMode } from '../vm/tier/index.ts';

export interface CommandLine {
  changes: OptionWords['changes'];
  action: 'help' | 'version' | 'strings' | 'run';
  tier: TierMode | undefined;
  profile: boolean;
  source: { kind: 'command' | 'file'; text: string } | { kind: 'input' };
  /** `$0` */
  name: string;
  args: string[];
}

export function helpText(program: string): string {
  return `Usage: ${program} [options] [script [arg ...]]
       ${program} [options] -c commands [name [arg ...]]
A KornShell (ksh93) that compiles scripts to bytecode.

  -c            run the first operand as commands
  -s            read commands from standard input
  -i            be interactive
  -n            check the syntax and run nothing
  -D            list the $"..." strings and run nothing
  -l, -E        read the login files; read the file that ENV names
  -r, -p        restricted mode; privileged mode
  -e, -u, -x    stop at an error; stop at an unset parameter; trace commands
  -o option     turn on an option of 'set'; +o turns it off
  --profile     at the end, show the time spent in each function and line
  --no-jit, --force-jit
                only interpret; translate all code to JavaScript at once
  --help, --version
`;
}

/** A link's name can imply options, as it does for ksh93. */
function impliedBy(argv0: string): CommandLine['changes'] {
  const name = argv0.replace(/^.*\/|^-/g, '');
  return {
    ...(/(^|\/)-[^/]*$/.test(argv0) && { login_shell: true }),
    ...(/^r(k?sh|kornvm|dtksh)/.test(name) && { restricted: true }),
    ...(/^r?sh$/.test(name) && { posix: true }),
  };
}

function actionFor(extras: OptionWords['extras']): CommandLine['action'] {
  if (extras.has('--help') || extras.has('--man')) return 'help';
  if (extras.has('--version')) return 'version';
  return extras.has('-D') ? 'strings' : 'run';
}

export function parseCommandLine([argv0, ...words]: string[]): CommandLine {
  const { changes, extras, operands } = parseOptionWords(words, {
    letters: 'csD',
    withArgument: '',
    long: ['help', 'man', 'version', 'no-jit', 'force-jit', 'profile'],
    atStart: true,
  });
  const tier = extras.has('--no-jit') ? 'off' : extras.has('--force-jit') ? 'forced' : undefined;
  const common = {
    changes: { ...impliedBy(argv0), ...changes },
    action: actionFor(extras),
    tier,
    profile: extras.has('--profile'),
  } as const;
  const [first, ...rest] = operands;
  if (extras.has('-c')) {
    return {
      ...common,
      source: { kind: 'command', text: first ?? fail('-c requires argument', 2) },
      name: rest[0] ?? argv0,
      args: rest.slice(1),
    };
  }
  if (first === undefined || extras.has('-s'))
    return { ...common, source: { kind: 'input' }, name: argv0, args: operands };
  return { ...common, source: { kind: 'file', text: first }, name: first, args: rest };
}
