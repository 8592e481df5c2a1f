// The typed face of the D-Bus addon: messages in and out, and nothing that waits.
import { optionalAddon } from '../addon.ts';

export const MessageType = { Call: 1, Return: 2, Error: 3, Signal: 4 } as const;

/** The D-Bus types `s`, `u`, `ay` and `as`. */
export type BusValue = string | number | Buffer | readonly string[];

export interface Outgoing {
  readonly type: number;
  readonly destination?: string;
  readonly path?: string;
  readonly interface?: string;
  readonly member?: string;
  readonly error?: string;
  /** The serial of the call that this is the answer to. */
  readonly answers?: number;
  readonly body: readonly BusValue[];
}

export interface Incoming extends Outgoing {
  readonly sender?: string;
  readonly serial: number;
  /** Says what the body holds. A value of a type that is not a BusValue is undefined there. */
  readonly signature: string;
}

/** A connection is named by a descriptor, which is readable while data has arrived or its flag is set. */
export interface Bus {
  /** -1 if nothing listens there. The caller must say Hello to the bus. */
  open(address: string): number;
  close(connection: number): void;
  /** Closes a forked child's copy, without disturbing the parent's. */
  abandon(connection: number): void;
  setFlag(connection: number, raised: boolean): void;
  /** Gives the message's serial. What the socket does not take at once goes with later calls of `receive`. */
  send(connection: number, message: Outgoing): number;
  receive(connection: number): { connected: boolean; messages: Incoming[] };
}

export const bus = optionalAddon<Bus>('bus');
