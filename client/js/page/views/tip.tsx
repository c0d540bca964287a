// A leak that only its owner can trace: a preview first, and the file once a pledge is final.

import { type Campaign, draftTip, handOver, type Pledge, readPledge, sendTip } from '@argus/js';
import { useEffect, useRef, useState } from 'preact/hooks';

import { hasTime } from '../../src/tip.js';
import { plural } from '../format.js';
import { moneyOf } from '../state/book.js';
import { trustedApi } from '../state/connection.js';
import { finding } from '../state/finding.js';
import { campaigns, finalBlock, useBook } from '../state/ledger.js';
import { remember, type Reminder, reminders } from '../state/reminders.js';
import { accountAt } from '../state/wallet.js';
import { signing, trusted, useAction } from './action.js';
import { useCall } from './ticket.js';
import { Amount, Identifier, Title, Url } from './values.js';

type Saved = NonNullable<Reminder['tip']>;

interface Leak {
  size: number;
  hash: string;
  preview: Uint8Array;
}

export function NewTip({ why, ...leak }: Leak & { why: string }) {
  const [number, setNumber] = useState('');
  const campaign = /^\d+$/.test(number) ? campaigns.value[Number(number)] : undefined;
  if (reminders.value.some(({ reminder }) => reminder.tip?.hash === leak.hash)) return null;
  return (
    <div class="case stack">
      <p>
        <bdi>{why}</bdi> Its owner may still be able to trace it, and pay you for a tip.
      </p>
      <label>
        Campaign’s number
        <input
          inputMode="numeric"
          onInput={(event) => setNumber(event.currentTarget.value.trim())}
        />
      </label>
      <p class="note">
        Take it from the owner’s own site. Anyone can copy a title, and a leaker can start a
        campaign to learn who tips.
      </p>
      {campaign && <TipForm key={campaign.id} campaign={campaign} leak={leak} />}
    </div>
  );
}

function TipForm({ campaign, leak }: { campaign: Campaign; leak: Leak }) {
  const [book, [text, setText]] = [useBook(campaign.id), useState('')];
  const { run, failure } = useAction();
  if (!book) return null;
  const accepted = [...book.values()].filter(({ status }) => status !== 'Offered');
  const open = accepted.filter(({ status }) => status === 'Normal').length;
  const draft = () => {
    const tip = draftTip(campaign.id, leak.size, leak.preview, text);
    const informer = signing().sender.address;
    remember(campaign, {
      campaign: campaign.id,
      informer,
      tip: { ...tip, hash: leak.hash, step: 'drafted' },
    });
  };
  return (
    <>
      <p>
        <strong>
          <Title of={campaign} />
        </strong>
        <span class="note below">
          <Url of={campaign.url} /> · by <Identifier of={campaign.owner} />
        </span>
        {plural(accepted.length, 'accepted license')}, of which {open} can still be accused, with{' '}
        <Amount of={moneyOf(campaign, book).locked} /> locked.
      </p>
      {open > 0 && hasTime(campaign, finalBlock.value) ? (
        <>
          <Preview bytes={leak.preview} />
          <label>
            Note, without saying where the leak is
            <input maxLength={250} onInput={(event) => setText(event.currentTarget.value)} />
          </label>
          <button class="primary" onClick={() => run(draft)}>
            Send the preview
          </button>
          {failure}
        </>
      ) : (
        <p class="failure">No pledge in this campaign could be paid any more.</p>
      )}
    </>
  );
}

function Preview({ bytes }: { bytes: Uint8Array }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [kind, width = 1] = bytes;
  const height = (bytes.length - 2) / 3 / width;
  useEffect(() => {
    if (!canvas.current) return;
    const sample = (_: unknown, at: number) => (at % 4 === 3 ? 255 : bytes[2 + at - (at >> 2)]!);
    const pixels = Uint8ClampedArray.from({ length: 4 * width * height }, sample);
    canvas.current.getContext('2d')?.putImageData(new ImageData(pixels, width), 0, 0);
  }, [bytes]);
  const what = ['this picture', 'the loudest tones of eight seconds', 'some of its messages'];
  return (
    <>
      <p>The owner gets your address, the file’s rough size, and only {what[kind! - 1]}.</p>
      {kind === 1 && (
        <canvas
          ref={canvas}
          class="preview"
          width={width}
          height={height}
          role="img"
          aria-label="The preview"
        />
      )}
    </>
  );
}

export function SentTip({
  campaign,
  informer,
  tip,
}: {
  campaign: Campaign;
  informer: string;
  tip: Saved;
}) {
  const { pledge, settled } = usePledge(campaign.id, informer);
  const { run, isBusy, failure } = useAction();
  const collect = useCall((api) => api.tx.argus.settlePledge(campaign.id, informer));
  const sender = accountAt(informer)?.sender;
  const dropped = finding.value;
  const file = dropped?.step.name === 'unplaced' && dropped.step.hash === tip.hash && dropped.file;
  const advance = (leak?: File) =>
    run(async () => {
      if (!sender) throw new Error(`connect ${informer} first`);
      await (leak ? handOver(trusted(), tip, leak, sender) : sendTip(trusted(), tip, sender));
      remember(campaign, {
        campaign: campaign.id,
        informer,
        tip: { ...tip, step: leak ? 'handed over' : 'sent' },
      });
    });
  // It is saved before it is sent, so that no second preview is ever made.
  useEffect(() => {
    if (tip.step === 'drafted' && sender) advance();
  }, []);

  const button = (name: string, act: () => void, isRunning = isBusy) => (
    <button class="primary" aria-disabled={isRunning} onClick={act}>
      {isRunning ? 'Sending…' : name}
    </button>
  );
  if (tip.step === 'drafted') {
    return (
      <>
        {button('Send the preview', () => advance())}
        {failure}
      </>
    );
  }
  if (!pledge) {
    return (
      <p role="status">
        {settled?.isDue ? (
          <span class="success below">
            You were paid the pledge of <Amount of={settled.amount} />.
          </span>
        ) : tip.step === 'sent' ? (
          'The owner has the preview. A pledge will show here, also after a reload.'
        ) : (
          pledge === null && 'The pledge is settled: paid, if an accusation followed it.'
        )}
      </p>
    );
  }
  return (
    <>
      <p role="status">
        The owner has pledged{' '}
        <strong>
          <Amount of={pledge.amount} />
        </strong>
        .{' '}
        {pledge.isDue
          ? 'An accusation has followed, so it is yours.'
          : 'It is yours once any license of the campaign is accused.'}
        {tip.step === 'handed over' && ' The owner has the file.'}
      </p>
      {pledge.isDue && button('Collect it', collect.run, collect.isBusy)}
      {collect.outcome}
      {tip.step === 'sent' &&
        (file ? (
          button('Hand over the file', () => advance(file))
        ) : (
          <p class="note">To hand the file over, drop it above again.</p>
        ))}
      {failure}
    </>
  );
}

/** The open pledge, which is `null` if there is none; and the last one that was seen, if it is gone. */
function usePledge(campaign: number, informer: string) {
  const [seen, setSeen] = useState<{ pledge?: Pledge | null; settled?: Pledge }>({});
  const api = trustedApi.value;
  useEffect(() => {
    const update = (now: Pledge | undefined) =>
      setSeen(({ pledge, settled }) =>
        now ? { pledge: now } : { pledge: null, settled: pledge ?? settled },
      );
    // The next block brings another try.
    if (api) readPledge(api, campaign, informer).then(update, () => undefined);
  }, [api, finalBlock.value]);
  return seen;
}
