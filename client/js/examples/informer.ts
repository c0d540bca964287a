// An informer who commits, waits for finality, reveals and claims.
//
//     argus mark detect found.jpg | informer.ts report
//     informer.ts claim CAMPAIGN      waits for the end, and claims all that is due
//
// ARGUS_NODE is the node's address, and ARGUS_KEY a secret URI such as //Eve. Marks come on
// standard input, one a line, since other users of the machine can read a program's arguments.

import { text } from 'node:stream/consumers';

import {
  connect,
  identify,
  type Leak,
  readCampaign,
  Refusal,
  report,
  send,
  waitForFinal,
} from '@argus/js';
import { Keyring } from '@polkadot/api';

async function reportMark(mark: string) {
  const leak = await identify(api, mark);
  await Promise.all([leak, ...(leak.rivals ?? [])].map(reportLeak));
}

async function reportLeak(leak: Leak) {
  console.log(`the copy of ${leak.licensee}, in campaign ${leak.campaign}`);

  // Commits, waits until a block of the next period is final, and only then reveals the token.
  const { rank, b1 } = await report(api, leak, informer, {
    onProgress: ({ step, period }) => console.log(`period ${period}: ${step}`),
  });
  console.log(`rank ${rank}, paid ${b1}`);
}

async function reportAll(marks: string) {
  // `send` gives each call its own nonce, so one account can have many reports under way.
  await Promise.all(marks.trim().split(/\s+/).map(reportMark));
}

async function* dues(campaign: number) {
  const pageAfter = async (licensee: string | null) =>
    (await api.call.argusApi.dues(campaign, informer.address, licensee, 500)).asOk;
  for (let page = await pageAfter(null); ; page = await pageAfter(page.next.toString())) {
    yield* page.items;
    if (page.next.isNone) return;
  }
}

async function claim(campaign: number, licensee: string) {
  try {
    const call = api.tx.argus.claimBounty(campaign, licensee, informer.address);
    for (const event of (await send(api, call, informer)).events) {
      if (api.events.argus.BountyClaimed.is(event)) {
        console.log(`claimed ${event.data.paid.toBigInt()} for ${licensee}`);
      }
    }
  } catch (error) {
    // Anyone may claim for an informer, and the money goes to the informer all the same.
    if (!(error instanceof Refusal && error.reason === 'AlreadyClaimed')) throw error;
  }
}

async function claimAll(campaign: number) {
  await waitForFinal(api, (await readCampaign(api, campaign)).end);
  const licensees = [];
  for await (const { licensee, claimable } of dues(campaign)) {
    if (claimable.isTrue) licensees.push(licensee.toString());
  }
  if (licensees.length === 0) console.log('nothing is due');
  await Promise.all(licensees.map((licensee) => claim(campaign, licensee)));
}

const [command, id] = process.argv.slice(2);
const { ARGUS_NODE, ARGUS_KEY } = process.env;
if (!ARGUS_KEY) throw new Error('set ARGUS_KEY to a secret URI, such as //Eve');

const api = await connect(ARGUS_NODE);
const informer = new Keyring({ type: 'sr25519' }).addFromUri(ARGUS_KEY);
try {
  if (command === 'report') await reportAll(await text(process.stdin));
  else if (command === 'claim' && id) await claimAll(Number(id));
  else throw new Error('usage: report | claim CAMPAIGN');
} catch (error) {
  console.error(error instanceof Refusal ? `${error.reason}: ${error.message}` : String(error));
  process.exitCode = 1;
} finally {
  await api.disconnect();
}
