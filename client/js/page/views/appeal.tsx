import { appeal, type Campaign, Opening } from '@argus/js';
import { useState } from 'preact/hooks';

import type { Book } from '../state/book.js';
import { account } from '../state/wallet.js';
import { trusted, useAction } from './action.js';
import { AppealWindow } from './licenses.js';
import { Identifier } from './values.js';

/** Far more than an opening has, and little enough to read whatever file was picked. */
const MOST_BYTES = 1_024;

export function Appeal({ campaign, book }: { campaign: Campaign; book: Book }) {
  const [file, setFile] = useState<File>();
  const [exonerated, setExonerated] = useState<string>();
  const { run, isBusy, failure } = useAction();
  const deadline = book.get(account.value?.sender.address ?? '')?.deadline;

  const submit = (event: Event) => {
    event.preventDefault();
    run(async () => {
      setExonerated(undefined);
      const [api, sender] = [trusted(), account.value?.sender];
      const opening = Opening.fromBytes(
        new Uint8Array(await file!.slice(0, MOST_BYTES).arrayBuffer()),
      );
      const licensee = licenseeOf(opening, book, sender?.address);
      await appeal(api, { campaign: campaign.id, licensee, opening }, sender);
      setExonerated(licensee);
    });
  };

  return (
    <form class="stack" onSubmit={submit}>
      {deadline !== undefined && (
        <p class="failure">
          This account is accused. <AppealWindow deadline={deadline} />
        </p>
      )}
      <p>
        Accused of leaking a version that you never had? Prove it with your file{' '}
        <code>argus-data/licensee/{campaign.id}-…/opening</code>.
      </p>
      <label>
        Opening
        <input type="file" required onChange={(event) => setFile(event.currentTarget.files?.[0])} />
      </label>
      <button class="primary" aria-disabled={isBusy}>
        {isBusy ? 'Appealing…' : 'Send the appeal'}
      </button>
      {failure}
      <div role="status">
        {exonerated && (
          <p class="success">
            <Identifier of={exonerated} /> is exonerated.
          </p>
        )}
      </div>
      <p class="note">
        This needs no wallet and no fee, and the file stays in your browser. Nothing is sent unless
        the appeal wins, and the accusation is final or half of your time has passed.
      </p>
    </form>
  );
}

function licenseeOf(opening: Opening, book: Book, sender?: string): string {
  const opened = [...book.values()].filter(({ evidence }) => evidence === opening.evidence);
  if (sender && opened.some(({ licensee }) => licensee === sender)) return sender;
  // Someone may have copied the evidence and had themselves accused, to draw the opening out.
  if (opened.length > 1) {
    throw new Error("several licenses have this evidence, so connect the licensee's own account");
  }
  if (!opened[0]) throw new Error('this is not the opening of any license in this campaign');
  return opened[0].licensee;
}
