// The two runtimes of the upgrade: the one that release 1 shipped, and today's.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** `:code` */
const CODE_KEY = '0x3a636f6465';

type Plain = { genesis: { runtimeGenesis: { code: string } } };
type Raw = { genesis: { raw: { top: Record<string, string> } } };

/** The local chain as release 1 would launch it, and today's runtime in hex. */
export function beforeAndAfter(): { spec: object; upgrade: string } {
  const args = ['build-spec', '--chain=local', '--disable-default-bootnode'];
  const printed = execFileSync('argus-node', args, { maxBuffer: 1 << 26, stdio: 'pipe' });
  const spec = JSON.parse(printed.toString()) as Plain;
  const released = JSON.parse(readFileSync('../releases/1/chain/spec.json', 'utf8')) as Raw;

  const upgrade = spec.genesis.runtimeGenesis.code;
  spec.genesis.runtimeGenesis.code = released.genesis.raw.top[CODE_KEY]!;
  return { spec, upgrade };
}
