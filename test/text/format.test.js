import t from 'tap';
import { helpText } from '../../builtins/ksh/getopts/help.ts';
import { parseUsage } from '../../builtins/ksh/getopts/usage.ts';
import { printf } from '../../vm/format/printf.ts';
import { formatTime } from '../../vm/format/time-format.ts';
import { parseTime } from '../../vm/format/time-parse.ts';
import { expandAnsiC, expandEchoEscapes } from '../../vm/text/escapes.ts';
import { formatFloat } from '../../vm/text/float.ts';
import { zoneFor } from '../../vm/time/zone.ts';
import { Real } from '../../vm/value.ts';
import { seeded } from '../support/seeded.js';
import { agreeWithKsh, quoted, withoutKsh } from './oracle.js';

const host = {
  number: (text) => (/^-?\d+$/.test(text) ? BigInt(text) : new Real(Number(text))),
  warn() {},
  timeZone: () => 'UTC',
  multibyte: () => true,
  thousandsSeparator: () => '',
};

const printing = (format, ...args) => ({
  command: `printf -- ${[format, ...args].map(quoted).join(' ')}`,
  ours: printf(format, args, host),
});

t.test('generated printf directives', { skip: withoutKsh }, async (t) => {
  const { below, pick, several } = seeded(1);
  const kinds = [
    ['diouxX', () => pick(['0', '1', '-1', '255', '-4096', '1234567', '9007199254740993', "'é"])],
    ['eEfgG', () => pick(['0', '1e10', '1e-5', '99999.5', String(below(100000) / 1000), String(-below(1000) / 1000)])],
    ['sqbH', () => several(4, () => pick([...'a1 =é\'"\\\t~#<\x01'])).join('')],
  ];
  const cases = Array.from({ length: 3000 }, () => {
    const [conversions, argument] = pick(kinds);
    const flags = several(2, () => pick([...'-+ 0#='])).join('');
    return printing(
      `%${flags}${pick(['', '1', '7', '12'])}${pick(['', '', '.0', '.1', '.2', '.5'])}${pick(conversions)}|`,
      argument(),
    );
  });
  agreeWithKsh(t, cases);
});

t.test("ksh93's own conversions", { skip: withoutKsh }, async (t) => {
  agreeWithKsh(t, [
    printing('%2$s %1$s|', 'a', 'b', 'c', 'd'),
    printing('%*d|%-*.*f|', '-4', '1', '8', '1', '2.75'),
    printing('%..2d %#..16d %..64d %,d %,.2f', '10', '-255', '4000', '1234567', '1234567.891'),
    printing('%#d %#i|', '5', '2048', '999999', '1023000'),
    printing('%..:s', 'a', 'b', 'c'),
    printing('%..*c %.3c', ':', 'abc', 'x'),
    printing('%5Ls|%.2Ls|%.-3s|', '日', '日本', 'abcdef'),
    printing('%b%s', 'a\\cb', 'c'),
    printing('%a %.3A %d', '1.5', '0.1', '1e30'),
    printing('\\x25d\\u00e9\\303\\251%Z%%'),
    printing('%(csv)q %(url)q %(html)q', 'a"b', 'é /', '<&>'),
    printing('%P\n', '^a.*b$', '[^x].*b$', 'a|b', '(ab)+c?', 'a{2,3}', '.*'),
    printing('%R\n', 'a.b', '*.c', '!(*.*)', '@(a|b)*', '{2}(a)', '[!a]?', '+-(a)'),
    printing('%Q\n', '0', '59', '3600', '100000', '1000000', '10000000', '1000000000', '1:30', '2d3h'),
  ]);
});

t.test("the locale's digit groups", async (t) => {
  t.equal(printf("%'d %d", ['1234567', '1234567'], { ...host, thousandsSeparator: () => '_' }), '1_234_567 1234567');
});

t.test('time formats', { skip: withoutKsh }, async (t) => {
  const directives = [...'aAbBcCdDefFgGhHiIjJkKlLmMnNpPqrRsStTuUVwWxXyYzZ'].flatMap((letter) =>
    ['', '-', '_', '0', '3'].map((modifier) => `%(%${modifier}${letter})T`),
  );
  const instants = ['#1009843200.25', '#1609632000', '#1735571730'];
  agreeWithKsh(
    t,
    directives.flatMap((format) => instants.map((instant) => printing(format, instant))),
  );
});

t.test('date expressions', async (t) => {
  const zone = zoneFor('CET-1CEST,M3.5.0,M10.5.0/3');
  const now = parseTime('2024-02-28 10:20:30', { seconds: 0, nanoseconds: 0 }, zone).instant;
  const expected = {
    now: 'Wed 2024-02-28 10:20:30 CET',
    tomorrow: 'Thu 2024-02-29 00:00:00 CET',
    '2 days ago': 'Mon 2024-02-26 10:20:30 CET',
    'next month': 'Fri 2024-03-01 00:00:00 CET',
    'exactly next year': 'Fri 2025-02-28 10:20:30 CET',
    'last week': 'Mon 2024-02-19 00:00:00 CET',
    'next friday 3pm': 'Fri 2024-03-08 15:00:00 CET',
    'final sunday in march noon': 'Sun 2024-03-31 12:00:00 CEST',
    '5 July 2010': 'Mon 2010-07-05 10:20:30 CEST',
    '1/5/99 23:59': 'Tue 1999-01-05 23:59:00 CET',
    '2010-W05-3': 'Wed 2010-02-03 10:20:30 CET',
    201001051230.45: 'Tue 2010-01-05 12:30:45 CET',
    '2010-01-05T10:20:30Z': 'Tue 2010-01-05 11:20:30 CET',
    'Tue, 05 Jan 2010 10:20:30 -0500': 'Tue 2010-01-05 16:20:30 CET',
    '#0': 'Thu 1970-01-01 01:00:00 CET',
  };
  for (const [text, shown] of Object.entries(expected)) {
    const { instant, understood } = parseTime(text, now, zone);
    t.equal(understood && formatTime('%a %F %T %Z', instant, zone), shown, text);
  }
  t.equal(parseTime('junk', now, zone).understood, false);
  t.equal(parseTime('99999999999999 days', now, zone).understood, false);
});

t.test('zone files', { skip: zoneFor('Australia/Sydney')(0).offset === 0 && 'needs tzdata' }, async (t) => {
  const at = (seconds) => formatTime('%F %R %Z %z', { seconds, nanoseconds: 0 }, zoneFor('Australia/Sydney'));
  t.equal(at(1000000000), '2001-09-09 11:46 AEST +1000');
  t.equal(at(4102444800), '2100-01-01 11:00 AEDT +1100');
});

t.test('escapes', { skip: withoutKsh }, async (t) => {
  const { pick, several } = seeded(2);
  const parts = [
    '\\n',
    '\\E',
    '\\e',
    '\\101',
    '\\0101',
    '\\x41',
    '\\x[e9]',
    '\\u00e9',
    '\\\\',
    '\\q',
    '\\cA',
    'z',
    ' ',
  ];
  const cases = Array.from({ length: 300 }, () => several(4, () => pick(parts)).join('')).flatMap((text) => [
    { command: `print -rn -- $'${text}'`, ours: expandAnsiC(text) },
    { command: `print -n -- '${text}'`, ours: expandEchoEscapes(text).text },
  ]);
  agreeWithKsh(t, cases);
});

t.test("C's rounding", async (t) => {
  const rows = [
    [0.5, 'f', 0, '0'],
    [2.5, 'f', 0, '2'],
    [0.375, 'f', 2, '0.38'],
    [0.1, 'f', 20, '0.10000000000000000555'],
    [1e22, 'f', 1, '10000000000000000000000.0'],
    [25, 'e', 0, '2e+01'],
    [9.5, 'e', 0, '1e+01'],
    [5e-324, 'e', 2, '4.94e-324'],
    [0.1 + 0.2, 'g', 15, '0.3'],
    [0.1 + 0.2, 'g', 17, '0.30000000000000004'],
    [1e15, 'g', 15, '1e+15'],
    [0.00001, 'g', 6, '1e-05'],
    [-0, 'g', 6, '-0'],
    [1.5, 'a', 2, '0x1.80p+0'],
    [-Infinity, 'f', 2, '-inf'],
  ];
  for (const [value, conversion, precision, text] of rows) t.equal(formatFloat(value, conversion, precision), text);
  t.equal(formatFloat(0.5, 'f', 200), `0.5${'0'.repeat(199)}`);
});

t.test('the manual of a usage string', { skip: withoutKsh }, async (t) => {
  const usage = [
    '[-1?\n@(#)$Id: tool 1.0 $\n][-license?MIT][+NAME?tool - do things]',
    `[+DESCRIPTION?\btool\b ${'does many things, '.repeat(6)}and more.][+?Such as:]{[+one?First.][+two?Second.]}`,
    '[v:verbose?Say more.][q?Quiet.][o:output|out?Write it.]:[file:=a.out][l:level?Optional.]:?[n:!7]',
    '[m:mode?Pick:]:[mode]{[f:fast?Quick.][s:slow?Not quick.]}[c!:color?Colour.][10:dry-run?No letter.]',
    '\n\nfile ...\n-x dir\n\n[+EXIT STATUS?]{[+0?Fine.][+>0?Not fine.]}',
  ].join('');
  const cases = ['man', 'help', 'short', 'long', 'usage', 'about', 'version', 'license'].map((topic) => ({
    command: `(getopts -a tool ${quoted(usage)} option --${topic}) 2>&1`,
    ours: helpText(parseUsage(usage), 'tool', topic),
  }));
  agreeWithKsh(t, cases);
});
