// The `package` command. The search for packages is in lib/tcl/init.tcl.
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, raise, tclError } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import type { Scalar } from '../../vm/value.ts';
import { attempt } from './control.ts';
import { choose, done, type Rows, subcommands } from './rows.ts';

/** `a` and `b` count as parts of their own, below any number. */
function parseVersion(value: Scalar): number[] {
  const text = `${value}`;
  if (!/^\d+(\.\d+)*([ab]\d+(\.\d+)*)?$/.test(text))
    raise(`expected version number but got "${text}"`, 'TCL', 'VALUE', 'VERSION');
  return text.replace('a', '.-2.').replace('b', '.-1.').split('.').map(Number);
}

function compareParts(left: number[], right: number[]): number {
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    if ((left[at] ?? 0) !== (right[at] ?? 0)) return Math.sign((left[at] ?? 0) - (right[at] ?? 0));
  }
  return 0;
}

const compareVersions = (left: Scalar, right: Scalar): number => compareParts(parseVersion(left), parseVersion(right));

function requirement(value: Scalar): (version: Scalar) => boolean {
  const [least, beyond, extra] = `${value}`.split('-');
  if (extra !== undefined) raise(`expected versionMin-versionMax but got "${value}"`, 'TCL', 'VALUE', 'VERSIONRANGE');
  const min = parseVersion(least);
  const max = beyond === undefined ? [min[0] + 1] : beyond === '' ? [Infinity] : parseVersion(beyond);
  return (version) => {
    const parts = parseVersion(version);
    if (compareParts(min, max) === 0) return compareParts(parts, min) === 0;
    return compareParts(parts, [...min, -2]) >= 0 && compareParts(parts, [...max, -2]) < 0;
  };
}

function satisfies(version: Scalar, requirements: readonly Scalar[]): boolean {
  return requirements.length === 0 || requirements.map(requirement).some((test) => test(version));
}

export class Packages {
  readonly provided = new Map<string, string>();
  /** By package, the script that loads each version. */
  readonly scripts = new Map<string, Map<string, Scalar>>();
  readonly loading = new Map<string, string>();
  unknown: Scalar = '';
  prefer = 'stable';

  best(name: string, requirements: readonly Scalar[]): string | undefined {
    const versions = [...(this.scripts.get(name)?.keys() ?? [])]
      .filter((version) => satisfies(version, requirements))
      .sort(compareVersions);
    return (
      (this.prefer === 'stable' ? versions.findLast((version) => !/[ab]/.test(version)) : undefined) ?? versions.at(-1)
    );
  }
}

function parseRequest(args: Scalar[], refuse: () => never) {
  const exact = `${args[0]}` === '-exact';
  if (exact && args.length !== 3) refuse();
  const requirements = exact ? [parseVersion(args[2]) && `${args[2]}-${args[2]}`] : args.slice(1);
  for (const one of requirements) requirement(one);
  const wanted = requirements.map((one) => ` ${`${one}`.replace(/^(.*)-\1$/, 'exactly $1')}`).join('');
  return { name: `${args[+exact]}`, requirements, wanted };
}

function checked(version: string, { name, requirements, wanted }: ReturnType<typeof parseRequest>): string {
  if (satisfies(version, requirements)) return version;
  return raise(
    `version conflict for package "${name}": have ${version}, need${wanted}`,
    'TCL',
    'PACKAGE',
    'VERSIONCONFLICT',
  );
}

function* load(interp: Interp, name: string, version: string): Steps<void> {
  const { provided, scripts, loading } = interp.state(Packages);
  loading.set(name, version);
  let ending = yield* attempt(() => interp.evaluate(scripts.get(name)?.get(version) ?? '', interp.globalLevel));
  loading.delete(name);
  const failure = (cause: string, code: string) =>
    tclError(`attempt to provide package ${name} ${version} failed: ${cause}`, 'TCL', 'PACKAGE', code);
  const got = provided.get(name);
  if (ending.seen !== Code.Ok && !ending.isError) ending = failure(`bad return code: ${ending.seen}`, 'BADRESULT');
  else if (!ending.isError && got === undefined)
    ending = failure(`no version of package ${name} provided`, 'UNPROVIDED');
  else if (!ending.isError && compareVersions(got as string, version) !== 0)
    ending = failure(`package ${name} ${got} provided instead`, 'WRONGPROVIDE');
  if (!ending.isError) return;
  provided.delete(name);
  throw ending.note(`"package ifneeded ${name} ${version}" script`);
}

function* requirePackage(interp: Interp, args: Scalar[], refuse: () => never): Steps<Scalar> {
  const packages = interp.state(Packages);
  const { provided, loading } = packages;
  const request = parseRequest(args, refuse);
  const { name, requirements, wanted } = request;
  if (!provided.has(name) && !interp.safe) interp.machine.host.extension(name)?.(interp);
  if (!provided.has(name) && loading.has(name)) {
    const message = `circular package dependency: attempt to provide ${name} ${loading.get(name)} requires ${name}${wanted}`;
    raise(message, 'TCL', 'PACKAGE', 'CIRCULARITY');
  }
  if (!provided.has(name) && packages.best(name, requirements) === undefined && packages.unknown !== '') {
    const script = `${packages.unknown} ${list([name, ...(requirements.length > 0 ? requirements : ['0-'])])}`;
    yield interp.evaluate(script, interp.globalLevel, '"package unknown" script');
  }
  const version = provided.has(name) ? undefined : packages.best(name, requirements);
  if (version !== undefined) yield* load(interp, name, version);
  return checked(
    provided.get(name) ?? raise(`can't find package ${name}${wanted}`, 'TCL', 'PACKAGE', 'UNFOUND'),
    request,
  );
}

const REQUEST = '?-exact? package ?requirement ...?';

export const packageRows: Rows = {
  package: subcommands('option ?arg ...?', {
    forget: [
      '?package ...?',
      (interp, names) => {
        const { provided, scripts } = interp.state(Packages);
        for (const name of names) for (const table of [provided, scripts]) table.delete(`${name}`);
        return '';
      },
    ],
    ifneeded: [
      'package version ?script?',
      (interp, [name, version, script]) => {
        const { scripts } = interp.state(Packages);
        const known = scripts.get(`${name}`) ?? new Map<string, Scalar>();
        const parts = parseVersion(version);
        const key = [...known.keys()].find((one) => compareParts(parseVersion(one), parts) === 0) ?? `${version}`;
        return script === undefined ? (known.get(key) ?? '') : done(scripts.set(`${name}`, known.set(key, script)));
      },
    ],
    names: [
      '',
      (interp) =>
        list([...new Set([...interp.state(Packages).provided.keys(), ...interp.state(Packages).scripts.keys()])]),
    ],
    prefer: [
      '?latest|stable?',
      (interp, [word = 'stable']) => {
        const packages = interp.state(Packages);
        if (choose(word, ['latest', 'stable'], 'preference') === 'latest') packages.prefer = 'latest';
        return packages.prefer;
      },
    ],
    present: [
      REQUEST,
      (interp, args, refuse) => {
        const request = parseRequest(args, refuse);
        const shown = [request.name, ...args.slice(`${args[0]}` === '-exact' ? 2 : 1).slice(0, 1)].join(' ');
        const version = interp.state(Packages).provided.get(request.name);
        return checked(
          version ?? raise(`package ${shown} is not present`, 'TCL', 'LOOKUP', 'PACKAGE', request.name),
          request,
        );
      },
    ],
    provide: [
      'package ?version?',
      (interp, [name, version]) => {
        const { provided } = interp.state(Packages);
        const old = provided.get(`${name}`);
        if (version === undefined) return old ?? '';
        if (compareVersions(old ?? version, version) !== 0) {
          raise(
            `conflicting versions provided for package "${name}": ${old}, then ${version}`,
            'TCL',
            'PACKAGE',
            'VERSIONCONFLICT',
          );
        }
        return done(provided.set(`${name}`, old ?? `${version}`));
      },
    ],
    require: [REQUEST, requirePackage],
    unknown: [
      '?command?',
      (interp, [unknown]) =>
        unknown === undefined
          ? interp.state(Packages).unknown
          : done(Object.assign(interp.state(Packages), { unknown })),
    ],
    vcompare: ['version1 version2', (_, [left, right]) => compareVersions(left, right)],
    versions: ['package', (interp, [name]) => list([...(interp.state(Packages).scripts.get(`${name}`)?.keys() ?? [])])],
    vsatisfies: ['version ?requirement ...?', (_, [version, ...requirements]) => +satisfies(version, requirements), 2],
  }),
};
