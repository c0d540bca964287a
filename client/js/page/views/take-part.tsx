// The three things that an account can do here, behind the question of trust in the node.

import type { Campaign } from '@argus/js';
import { useState } from 'preact/hooks';

import { visible } from '../format.js';
import type { Book } from '../state/book.js';
import { isTrusted, nodeHost, trustNode } from '../state/node.js';
import { pendingReport } from '../state/pending-report.js';
import { Appeal } from './appeal.js';
import { usePhase } from './calendar.js';
import { Claim } from './claim.js';
import { Report } from './report.js';
import { Wallet } from './wallet.js';

const TASKS = { Report, Appeal, Claim };

export function TakePart({ campaign, book }: { campaign: Campaign; book: Book }) {
  const isOver = usePhase(campaign) === 'ended' && !pendingReport(campaign);
  const [shown, show] = useState(isOver ? 'Claim' : 'Report');
  return (
    <section class="card stack" aria-labelledby="take-part">
      <h2 id="take-part">Take part</h2>
      {isTrusted.value ? (
        <>
          <Wallet />
          <div class="switch" role="radiogroup" aria-label="What to do">
            {Object.keys(TASKS).map((name) => (
              <label key={name}>
                <input
                  type="radio"
                  name="task"
                  checked={name === shown}
                  onChange={() => show(name)}
                />
                {name}
              </label>
            ))}
          </div>
          {/* Hidden and not removed, so that a call under way keeps its outcome. */}
          {Object.entries(TASKS).map(([name, Task]) => (
            <div key={name} hidden={name !== shown}>
              <Task campaign={campaign} book={book} />
            </div>
          ))}
        </>
      ) : (
        <TrustQuestion isAwaited={pendingReport(campaign) !== undefined} />
      )}
    </section>
  );
}

export function TrustQuestion({ isAwaited }: { isAwaited: boolean }) {
  return (
    <>
      <p>
        Your link chose the node at{' '}
        <strong>
          <bdi>{visible(nodeHost)}</bdi>
        </strong>
        . A node that lies about what is final can steal your reward, or learn from your appeals how
        to frame you.
      </p>
      <p>Go on only if it is your own, or you know who runs it.</p>
      {isAwaited && <p class="failure">Your pending report waits for this.</p>}
      <button class="primary" onClick={trustNode}>
        I trust this node
      </button>
    </>
  );
}
