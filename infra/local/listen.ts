import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorCode, OperatorError } from '../operator-error.ts';

/** Returns the port, which the system chooses when 0 was asked for. */
export async function listen(server: Server, address: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, address), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const code = errorCode(error);
    if (code === 'EADDRINUSE') {
      throw new OperatorError(
        `Port ${port} is already in use on ${address}. Stop what is using it, or set PORT to another.`,
      );
    }
    if (code === 'EACCES') {
      throw new OperatorError(`This user may not use port ${port}. Set PORT to one above 1023.`);
    }
    throw new OperatorError(
      `Postern cannot listen on "${address}" (${code}). Set HOST to an address of this machine.`,
    );
  }
}
