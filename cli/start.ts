// The entry of the bundle that the launcher runs, either directly or from a start-up snapshot.
import { dirname } from 'node:path';
import { startupSnapshot } from 'node:v8';
import { setPackageRoot } from '../native/addon.ts';
import { SIGCHLD, SIGINT, SIGTERM, SIGUSR1 } from '../native/posix/constants.ts';
import { posix } from '../native/posix/index.ts';
import { main, warmUp } from './main.ts';

/** Node has put handlers on these. That of SIGUSR1 would open a debugger port. */
const TAKEN_BY_NODE = [SIGINT, SIGTERM, SIGUSR1];

/** Gives signals the actions that the caller chose. SIGPIPE and SIGXFSZ stay ignored, for the shell to decide. */
function restoreSignals(): void {
  const { ignoredSignals } = posix().inheritance();
  for (const signal of ignoredSignals) {
    // With SIGCHLD ignored, children would leave no status to wait for.
    if (signal !== SIGCHLD) posix().handleSignal(signal, 'ignore');
  }
  for (const signal of TAKEN_BY_NODE) {
    if (!ignoredSignals.includes(signal)) posix().handleSignal(signal, 'default');
  }
}

function start(): void {
  const bundle = process.argv[1];
  setPackageRoot(dirname(dirname(bundle)));
  restoreSignals();
  main();
}

if (startupSnapshot.isBuildingSnapshot()) {
  warmUp(process.execArgv.includes('--single-threaded') ? 'ksh' : 'tcl');
  startupSnapshot.setDeserializeMainFunction(start);
} else {
  start();
}
