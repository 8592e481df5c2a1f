import { FIRST_SERVICE, FIRST_TCL_SERVICE, type Row, SERVICES, type ServiceName } from '../bytecode/opcodes.ts';
import { TCL_SERVICES, type TclServiceName } from '../bytecode/tcl.ts';
import type { Task } from '../tasks/task.ts';
import { arithmeticServices } from './arithmetic.ts';
import { commandServices } from './commands.ts';
import { conditionServices } from './conditions.ts';
import { fieldServices } from './fields.ts';
import { jobServices } from './jobs.ts';
import { parameterServices } from './parameters.ts';
import { subshellServices } from './subshells.ts';
import { textServices } from './text.ts';
import type { Service } from './types.ts';
import { variableServices } from './variables.ts';

const ALL: Record<ServiceName, Service> = {
  ...variableServices,
  ...parameterServices,
  ...textServices,
  ...fieldServices,
  ...arithmeticServices,
  ...conditionServices,
  ...commandServices,
  ...subshellServices,
  ...jobServices,
};

/** By opcode, less FIRST_SERVICE. */
export const SERVICE_TABLE = Object.keys(SERVICES).map((name) => ALL[name as ServiceName]) as ((
  task: Task,
  b: unknown,
  c: unknown,
  d: unknown,
) => unknown)[];

export const SUSPENDS = Object.values<Row>(SERVICES).map((row) => row.suspends === true);

/** Called when Tcl is first loaded. */
export function installTclServices(services: Record<TclServiceName, Service>): void {
  while (SERVICE_TABLE.length < FIRST_TCL_SERVICE - FIRST_SERVICE) SERVICE_TABLE.push(() => undefined);
  for (const name of Object.keys(TCL_SERVICES)) SERVICE_TABLE.push(services[name as TclServiceName] as () => unknown);
  while (SUSPENDS.length < SERVICE_TABLE.length) SUSPENDS.push(false);
}
