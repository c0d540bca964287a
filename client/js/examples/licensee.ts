// A licensee who accepts a license, and appeals a false accusation.
//
//     licensee.ts accept CAMPAIGN     draws a version, saves it, and sends its evidence
//     licensee.ts appeal CAMPAIGN     sends nothing unless the appeal exonerates
//
// ARGUS_NODE is the node's address, and ARGUS_KEY a secret URI such as //Bob. The opening is kept
// where the `argus` command keeps it, so `argus licensee fetch` can then receive the copy.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

import { appeal, type Campaign, connect, Opening, readCampaign, Refusal, send } from '@argus/js';
import { Keyring } from '@polkadot/api';
import { u8aConcat } from '@polkadot/util';

function openingFile({ id, scope, bundleHash }: Campaign): string {
  const license = createHash('sha256').update(u8aConcat(scope, licensee.publicKey, bundleHash));
  return resolve(ARGUS_STORE, 'licensee', `${id}-${license.digest('hex').slice(0, 32)}`, 'opening');
}

/** Writes a new file, and returns once neither it nor its folders can be lost in a power cut. */
async function saveDurably(file: string, bytes: Uint8Array) {
  const created = await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeFile(file, bytes, { flag: 'wx', mode: 0o600, flush: true });
  for (let entry = file; entry !== dirname(created ?? file); entry = dirname(entry)) {
    const folder = await open(dirname(entry));
    await folder.sync().finally(() => folder.close());
  }
}

async function accept(campaign: Campaign) {
  // Saved before the evidence is sent, and never drawn twice: there is no appeal without it.
  const file = openingFile(campaign);
  if (!existsSync(file)) await saveDurably(file, Opening.draw(campaign.terms.versions).toBytes());
  const { evidence } = Opening.fromBytes(await readFile(file));

  await send(api, api.tx.argus.acceptLicense(campaign.id, evidence), licensee);
  console.log(`accepted; back up ${file}`);
}

async function defend(campaign: Campaign) {
  const opening = Opening.fromBytes(await readFile(openingFile(campaign)));
  await appeal(api, { campaign: campaign.id, licensee: licensee.address, opening }, licensee);
  console.log(`exonerated in campaign ${campaign.id}`);
}

const [command, id] = process.argv.slice(2);
const { ARGUS_NODE, ARGUS_KEY, ARGUS_STORE = 'argus-data' } = process.env;
if (!ARGUS_KEY) throw new Error('set ARGUS_KEY to a secret URI, such as //Bob');

const api = await connect(ARGUS_NODE);
const licensee = new Keyring({ type: 'sr25519' }).addFromUri(ARGUS_KEY);
try {
  if (command === 'accept' && id) await accept(await readCampaign(api, Number(id)));
  else if (command === 'appeal' && id) await defend(await readCampaign(api, Number(id)));
  else throw new Error('usage: accept CAMPAIGN | appeal CAMPAIGN');
} catch (error) {
  console.error(error instanceof Refusal ? `${error.reason}: ${error.message}` : String(error));
  process.exitCode = 1;
} finally {
  await api.disconnect();
}
