// The place to drop a file, and what came of it.

import { b1, b2, type Campaign, type Leak } from '@argus/js';
import { encodeAddress, isAddress, decodeAddress } from '@polkadot/util-crypto';
import { useEffect, useState } from 'preact/hooks';

import { visible } from '../format.js';
import { chain } from '../state/connection.js';
import { dropFinding, examine, finding, type Step } from '../state/finding.js';
import { campaigns, useBook } from '../state/ledger.js';
import { pendingReport, startReport } from '../state/pending-report.js';
import { campaignLink } from '../state/route.js';
import { signing, trusted, useAction } from './action.js';
import { usePhase } from './calendar.js';
import { NewTip } from './tip.js';
import { Amount, Duration, Identifier, Title } from './values.js';

export function Finding() {
  const { run, failure } = useAction();
  const take = (file: File | undefined) => {
    if (file) run(() => void examine(trusted(), file));
  };
  const isDragging = useDrops(take);
  if (!finding.value) {
    return (
      <>
        <label class={`drop ${isDragging ? 'ready' : ''}`}>
          Drop the file here, or choose it
          <span class="note">
            A picture, a recording, a video or a program. It is read in this browser, and stays
            here.
          </span>
          <input type="file" onChange={(event) => take(event.currentTarget.files?.[0])} />
        </label>
        {failure}
      </>
    );
  }
  const { file, step } = finding.value;
  return (
    <>
      <div class="row">
        <h2>
          <bdi>{visible(file.name)}</bdi>
        </h2>
        <button onClick={dropFinding}>
          {['reading', 'searching'].includes(step.name) ? 'Cancel' : 'Another file'}
        </button>
      </div>
      <Outcome file={file} step={step} />
    </>
  );
}

/** Takes a file that is dropped anywhere, which the browser would otherwise open. */
function useDrops(take: (file: File | undefined) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent) => {
      event.preventDefault();
      setDragging(event.type === 'dragover');
      if (event.type === 'drop') take(event.dataTransfer?.files[0]);
    };
    const gone = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, handle, { signal: gone.signal });
    }
    return () => gone.abort();
  }, []);
  return isDragging;
}

function Outcome({ file, step }: { file: File; step: Step }) {
  switch (step.name) {
    case 'reading':
      return (
        <label>
          Looking for a mark…
          {step.share ? <progress key="share" value={step.share} /> : <progress />}
        </label>
      );
    case 'failed':
      return (
        <p class="failure" role="alert">
          {step.error}
        </p>
      );
    case 'unplaced':
      return <NewTip size={file.size} {...step} />;
  }
  return (
    <>
      {step.leaks.length > 1 && (
        <p>
          {step.leaks.length} licenses list this mark. All but one are decoys, and nothing says
          which, so report each that pays.
        </p>
      )}
      {step.leaks.map((leak) => {
        const campaign = campaigns.value[leak.campaign];
        return (
          campaign && (
            <Match key={`${leak.campaign}${leak.licensee}`} campaign={campaign} leak={leak} />
          )
        );
      })}
      <p class="note" role="status">
        {step.name === 'searching' &&
          (step.leaks.length > 0
            ? 'Still searching older campaigns, for a better match…'
            : 'It has a mark. Finding its license…')}
      </p>
    </>
  );
}

function Match({ campaign, leak }: { campaign: Campaign; leak: Leak }) {
  const rank = (useBook(campaign.id)?.get(leak.licensee)?.payouts.length ?? NaN) + 1;
  const isOpen = usePhase(campaign) === 'open';
  const { run, failure } = useAction();
  const start = (informer: () => string, isSponsored: boolean) =>
    run(() => startReport(campaign, { leak, informer: informer(), isSponsored }));
  const sponsored = (event: SubmitEvent) => {
    event.preventDefault();
    const text = new FormData(event.currentTarget as HTMLFormElement).get('address') as string;
    start(() => addressIn(text.trim()), true);
  };
  const pending = pendingReport(campaign);
  if (pending?.leak.licensee === leak.licensee) return null;
  return (
    <div class="case stack">
      <p>
        This is the copy of <Identifier of={leak.licensee} /> in{' '}
        <a href={campaignLink(campaign.id)}>
          <Title of={campaign} />
        </a>
        .
      </p>
      {!isOpen && <p class="failure">This campaign takes no more reports.</p>}
      {isOpen && pending && <p class="note">Finish your other report in this campaign first.</p>}
      {isOpen && !pending && rank > 0 && (
        <>
          <dl class="figures next">
            <div>
              <dt>Rank {rank} gets at once</dt>
              <dd>
                <Amount of={b1(campaign.terms, rank)} />
              </dd>
            </div>
            <div>
              <dt>and at the end, up to</dt>
              <dd>
                <Amount of={b2(campaign.terms, rank)} />
              </dd>
            </div>
          </dl>
          <button class="primary" onClick={() => start(() => signing().sender.address, false)}>
            Report it, and be paid
          </button>
          {failure}
          <p class="note">
            You sign twice: a commitment now, which holds a small deposit, and its reveal within{' '}
            <Duration blocks={campaign.terms.periodLength} />.
          </p>
          <details>
            <summary>No funds for that?</summary>
            <form class="stack" onSubmit={sponsored}>
              <label>
                Address to be paid at
                <input class="code" name="address" required spellcheck={false} />
              </label>
              <button>Get a ticket for a sponsor</button>
            </form>
          </details>
        </>
      )}
    </div>
  );
}

function addressIn(text: string): string {
  if (text.length > 64 || !isAddress(text) || decodeAddress(text).length !== 32) {
    throw new Error('that is not an address, or its checksum is wrong');
  }
  return encodeAddress(text, chain.value?.addressFormat);
}
