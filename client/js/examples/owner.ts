// An owner's calls. Delivering the copies is the job of the `argus` command.
//
//     owner.ts create BUNDLE URL                   starts a campaign, and prints its number
//     owner.ts grant CAMPAIGN FOLDER LICENSEE…     offers licenses, with their manifests in FOLDER
//     owner.ts close CAMPAIGN                      waits for the end, convicts and settles
//
// ARGUS_NODE is the node's address, and ARGUS_KEY a secret URI such as //Alice.

import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

import { connect, drawMark, Manifest, readCampaign, Refusal, send, waitForFinal } from '@argus/js';
import type { Terms } from '@argus/js';
import { Keyring } from '@polkadot/api';

const ARG = 10n ** 12n;

/** Short enough to watch on a development chain. */
const TERMS: Terms = {
  versions: 1_000,
  periods: 20,
  periodLength: 15,
  appealWindow: 60,
  bounty: 1_000n * ARG,
  guaranteed: 1_000n * ARG,
  ranks: 20,
  ownerBond: 100n * ARG,
  licenseeBond: 500n * ARG,
};

async function create(bundle: string, url: string) {
  const bundleHash = createHash('sha256')
    .update(await readFile(bundle))
    .digest();
  const { events } = await send(api, api.tx.argus.createCampaign(TERMS, bundleHash, url), owner);
  for (const event of events) {
    if (api.events.argus.CampaignCreated.is(event)) console.log(event.data.campaign.toNumber());
  }
}

async function grant(id: number, folder: string, licensees: string[]) {
  const campaign = await readCampaign(api, id);
  const manifests = join(folder, 'v1', 'manifests');
  await mkdir(manifests, { recursive: true });

  const offer = async (licensee: string) => {
    const marks = Array.from({ length: campaign.terms.versions }, () => drawMark(id, licensee));
    const manifest = Manifest.fromMarks(campaign, marks);
    const call = api.tx.argus.grantLicense(id, licensee, manifest.root);
    const name = manifest.root.slice(2);
    // The marks are secret, so they stay out of the folder that is served.
    await writeFile(`${name}.marks`, marks.join('\n'), { mode: 0o600, flush: true });
    await writeFile(join(manifests, name), manifest.toBytes());
    try {
      await send(api, call, owner);
      console.log(`offered a license to ${licensee}, with the marks in ${name}.marks`);
    } catch (error) {
      if (!(error instanceof Refusal && error.reason === 'AlreadyGranted')) throw error;
      console.log(`${licensee} has a license already`);
    }
  };
  // `send` gives each call its own nonce, so they can all go into one block.
  await Promise.all(licensees.map(offer));
}

async function close(id: number) {
  await waitForFinal(api, (await readCampaign(api, id)).end);
  const licenses = await api.query.argus.licenses.entries(id);
  await Promise.all(
    licenses.map(async ([{ args }, record]) => {
      const [, licensee] = args;
      const { status, settled } = record.unwrap();
      if (settled.isTrue) return;
      if (status.isAccused) {
        await waitForFinal(api, status.asAccused.deadline.toNumber());
        await send(api, api.tx.argus.confirmGuilty(id, licensee), owner).catch((error) => {
          // An appeal, or someone else's call, has brought the verdict meanwhile.
          if (!(error instanceof Refusal && error.reason === 'NotAccused')) throw error;
        });
      }
      await send(api, api.tx.argus.settleLicense(id, licensee), owner);
      console.log(`settled the license of ${licensee.toString()}`);
    }),
  );
}

const [command, first, second, ...rest] = process.argv.slice(2);
const { ARGUS_NODE, ARGUS_KEY } = process.env;
if (!ARGUS_KEY) throw new Error('set ARGUS_KEY to a secret URI, such as //Alice');

const api = await connect(ARGUS_NODE);
const owner = new Keyring({ type: 'sr25519' }).addFromUri(ARGUS_KEY);
try {
  if (command === 'create' && first && second) await create(first, second);
  else if (command === 'grant' && second) await grant(Number(first), second, rest);
  else if (command === 'close' && first) await close(Number(first));
  else
    throw new Error('usage: create BUNDLE URL | grant CAMPAIGN FOLDER LICENSEE… | close CAMPAIGN');
} catch (error) {
  console.error(error instanceof Refusal ? `${error.reason}: ${error.message}` : String(error));
  process.exitCode = 1;
} finally {
  await api.disconnect();
}
