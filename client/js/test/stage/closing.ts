// Campaigns that have to end within a test, on a machine that may be busy.

import { AssertionError } from 'node:assert';

import { Refusal } from '@argus/js';

/** How the chain, the package and the command say that a campaign takes no more calls. */
const TOO_LATE = /\b(CampaignClosed|CollectionOver|stopped taking reports)\b/;

/**
 * Plays a campaign of `periods`, and once more with four times as many if a call is refused because
 * the campaign has closed. Any other error fails the test.
 */
export async function beforeClosing<T>(
  periods: number,
  play: (periods: number) => Promise<T>,
): Promise<T> {
  try {
    return await play(periods);
  } catch (error) {
    const said = error instanceof Refusal ? error.reason : String(error);
    if (error instanceof AssertionError || !TOO_LATE.test(said)) throw error;
    return play(4 * periods);
  }
}
