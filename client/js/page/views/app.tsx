// The frame around every view, and what is shown when there is no chain to show.

import { useEffect, useRef } from 'preact/hooks';

import { formatNumber, visible } from '../format.js';
import { chain, isLive, isStalled, problem } from '../state/connection.js';
import { campaigns, finalBlock } from '../state/ledger.js';
import { isTrusted, nodeHost, nodeUrl } from '../state/node.js';
import { CAMPAIGNS_LINK, route } from '../state/route.js';
import { CampaignView } from './campaign.js';
import { Home } from './home.js';
import { Masthead } from './masthead.js';

export function App() {
  const main = useRef<HTMLElement>(null);
  const shown = route.value;
  const first = useRef(shown);
  useEffect(() => {
    document.title = shown.view === 'campaign' ? `Campaign ${shown.id} · Argus` : 'Argus';
    // As after following a link to another page.
    if (shown !== first.current) {
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  }, [shown]);

  return (
    <>
      <header class="top">
        <div class="column">
          <a class="brand" href={CAMPAIGNS_LINK}>
            <img src="./eye.svg" alt="" width="28" height="28" />
            Argus
          </a>
          <Pulse />
        </div>
        <Warnings />
      </header>
      <main ref={main} tabIndex={-1}>
        <View />
      </main>
      <footer class="column">
        <p>
          Read from final blocks of the node at <bdi>{visible(nodeHost)}</bdi>. This page has no
          server of its own.
        </p>
        <a href="./licenses.txt">Licenses of its parts</a>
      </footer>
    </>
  );
}

function View() {
  const shown = route.value;
  if (!chain.value) return problem.value ? <Unreachable /> : <Connecting />;
  if (shown.view === 'campaigns') return <Home />;

  const campaign = shown.view === 'campaign' && campaigns.value[shown.id];
  if (campaign)
    return <CampaignView key={`${campaign.scope}${campaign.start}`} campaign={campaign} />;
  return (
    <Masthead title={shown.view === 'campaign' ? `No campaign ${shown.id}` : 'No such page'}>
      {shown.view === 'campaign' && 'It will appear here once it is in a final block. '}
      <a href={CAMPAIGNS_LINK}>See all campaigns</a>
    </Masthead>
  );
}

function Pulse() {
  const state = isLive.value ? (isStalled.value ? 'stalled' : 'live') : 'off';
  return (
    <p class={`pulse ${state}`}>
      {state === 'off' ? (
        problem.value ? (
          'Disconnected'
        ) : (
          'Connecting'
        )
      ) : (
        <>
          <bdi class="wide-only">{chain.value?.name} ·</bdi> Block {formatNumber(finalBlock.value)}
        </>
      )}
    </p>
  );
}

function Warnings() {
  const isKnown = chain.value !== undefined;
  return (
    <div role="status">
      {isKnown && !isLive.value && (
        <p class="warning">
          The connection to the node is lost. This is the chain as of block{' '}
          {formatNumber(finalBlock.value)}. Trying again…
        </p>
      )}
      {isLive.value && isStalled.value && (
        <p class="warning">The node has no new final block, so this may be out of date.</p>
      )}
      {isKnown && !isTrusted.value && (
        <p class="warning">
          Your link chose the node at <bdi>{visible(nodeHost)}</bdi>. These figures are only as
          honest as it is.
        </p>
      )}
    </div>
  );
}

function Connecting() {
  return (
    <Masthead title="Connecting…">
      Reading the chain from <bdi>{visible(nodeHost)}</bdi>.
    </Masthead>
  );
}

function Unreachable() {
  const choose = (event: SubmitEvent) => {
    event.preventDefault();
    const node = new FormData(event.currentTarget as HTMLFormElement).get('node') as string;
    location.search = new URLSearchParams({ node }).toString();
  };
  return (
    <>
      <Masthead title="No connection">
        <bdi>{problem.value}</bdi> Trying again…
      </Masthead>
      <div class="column sheet">
        <form class="card stack narrow" onSubmit={choose}>
          <label>
            Address of a node
            <input name="node" defaultValue={nodeUrl} required pattern="wss?://.+" />
          </label>
          <p class="note">
            To run one on this machine, start <code>argus-node --dev</code>.
          </p>
          <button class="primary">Connect</button>
        </form>
      </div>
    </>
  );
}
