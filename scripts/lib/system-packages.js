// The system packages that a checkout needs, under their Debian and Ubuntu names.
import { existsSync } from 'node:fs';
import { fail, findCommand, run } from './project.js';

/** A package is present if its `command` is on PATH or one of its `files` exists. `only` limits it to one script. */
const PACKAGES = [
  { name: 'g++', command: 'g++', purpose: 'compiles the addons' },
  { name: 'make', command: 'make', purpose: 'drives the compiler' },
  { name: 'python3', command: 'python3', purpose: 'runs node-gyp' },
  { name: 'libx11-dev', files: ['/usr/include/X11/Xlib.h'], purpose: 'Xlib' },
  { name: 'libxt-dev', files: ['/usr/include/X11/Intrinsic.h'], purpose: 'the X Toolkit' },
  { name: 'libmotif-dev', files: ['/usr/include/Xm/Xm.h'], purpose: 'Motif' },
  { name: 'libxft-dev', files: ['/usr/include/X11/Xft/Xft.h'], purpose: 'anti-aliased fonts' },
  { name: 'libpng-dev', files: ['/usr/include/png.h'], purpose: 'PNG pixmaps' },
  { name: 'tk8.6-dev', files: ['/usr/include/tcl8.6/tk.h', '/usr/include/tk.h'], purpose: 'Tk' },
  { name: 'libdbus-1-dev', files: ['/usr/include/dbus-1.0/dbus/dbus.h'], purpose: 'ToolTalk' },
  { name: 'pkg-config', command: 'pkg-config', purpose: 'finds libdbus' },
  {
    name: 'xfonts-base',
    files: ['/usr/share/fonts/X11/misc/7x13.pcf.gz', '/usr/share/X11/fonts/misc', '/usr/share/fonts/misc'],
    purpose: "Motif's default fonts",
  },
  {
    name: 'fonts-dejavu-core',
    files: ['/usr/share/fonts/truetype/dejavu', '/usr/share/fonts/dejavu-sans-fonts', '/usr/share/fonts/TTF'],
    purpose: 'scalable fonts for the examples',
  },
  { name: 'xvfb', command: 'Xvfb', purpose: 'a display for the tests' },
  { name: 'xdotool', command: 'xdotool', purpose: 'real clicks and keys' },
  { name: 'x11-utils', command: 'xprop', purpose: 'inspects windows' },
  { name: 'imagemagick', command: 'import', purpose: 'takes screenshots' },
  { name: 'openbox', command: 'openbox', purpose: 'a window manager for the tests' },
  { name: 'dbus', command: 'dbus-run-session', purpose: 'a private bus for the tests' },
  { name: 'libc-dev-bin', command: 'gencat', purpose: 'makes message catalogs' },
  { name: 'man-db', command: 'mandb', purpose: 'formats manual pages for the help dialogs' },
  { name: 'shared-mime-info', command: 'update-mime-database', purpose: 'the MIME database' },
  { name: 'procps', command: 'ps', purpose: 'inspects processes' },
  { name: 'tmux', command: 'tmux', purpose: 'a terminal for the tests' },
  { name: 'less', command: 'less', purpose: 'a pager to stop and resume' },
  { name: 'ksh', command: 'ksh', purpose: 'confirms what the tests expect' },
  { name: 'tcl', command: 'tclsh', purpose: 'confirms what the tests expect, and brings tcltest and msgcat' },
  { name: 'tk', command: 'wish', purpose: 'confirms what the tests expect' },
  { name: 'tk8.6-doc', files: ['/usr/share/doc/tk8.6-doc/demos/widget'], purpose: "Tk's demos, for the tests" },
  { name: 'gitk', command: 'gitk', purpose: 'a large Tk program for the tests' },
  { name: 'tcllib', command: 'dtplite', purpose: 'real Tcl libraries for the tests' },
  { name: 'time', command: 'time', purpose: 'measures peak memory', only: 'bench' },
  { name: 'file', command: 'file', purpose: 'a peer to compare with', only: 'bench' },
  { name: 'bsdutils', command: 'script', purpose: 'a terminal to time the first prompt on', only: 'bench' },
  { name: 'autoconf', command: 'autoconf', purpose: 'makes a real script to time', only: 'bench' },
  { name: 'zsh', command: 'zsh', purpose: 'a peer to compare with', only: 'bench' },
  { name: 'cmake', command: 'cmake', purpose: 'builds with sanitizers', only: 'sanitize' },
];

function isPresent({ command, files }) {
  return command ? findCommand(command) !== undefined : files.some(existsSync);
}

function aptGet(...args) {
  const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
  if (process.getuid() !== 0) command.unshift('sudo');
  run(command[0], command.slice(1));
}

export function installSystemPackages(script) {
  const missing = PACKAGES.filter((row) => (row.only ?? script) === script && !isPresent(row));
  if (missing.length === 0) return;
  console.log('These system packages are missing:');
  for (const { name, purpose } of missing) console.log(`  ${name.padEnd(20)}${purpose}`);
  const names = missing.map((row) => row.name);
  if (!findCommand('apt-get')) fail("install this system's equivalents of them, then run this again");
  if (process.getuid() !== 0 && !findCommand('sudo')) fail(`as root, run: apt-get install ${names.join(' ')}`);
  console.log('Installing them with apt-get');
  aptGet('update');
  aptGet('install', '--yes', '--no-install-recommends', ...names);
}
