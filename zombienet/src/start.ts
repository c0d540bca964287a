// `make network`: starts a network, prints its endpoints, and keeps it running until Ctrl-C.

import { existsSync } from 'node:fs';

import { Network } from './network.js';

const file = process.argv[2] ?? 'four.toml';
if (!existsSync(file)) {
  console.error(`error: zombienet/${file} does not exist; the networks are four and ten`);
  process.exit(2);
}

console.log(`Starting ${file}. This takes a minute or two.`);
const network = await Network.start(file);
for (const [name, { rpc, metrics }] of network.nodes) {
  console.log(`  ${name.padEnd(12)} ${rpc}  ${metrics}`);
}
console.log(`\n  export ARGUS_NODE=${network.rpc(...network.nodes.keys())}`);
console.log(
  `\nThe chain spec, logs and databases are in ${network.folder}. Ctrl-C stops the nodes.`,
);
