// Argus from polkadot.js. Importing this also types `api.*.argus` and `api.call.argusApi`.

import '@polkadot/api-augment';
import './generated/index.js';
import './rpc.js';

export { appeal } from './appeal.js';
export { firstBlock, periodAt, readCampaign, type Campaign, type Terms } from './campaign.js';
export { connect } from './connect.js';
export { denial, type Charge } from './denial.js';
export { type Description, readDescription } from './description.js';
export { Opening } from './evidence.js';
export { waitForFinal } from './state.js';
export { identify, type IdentifyOptions, type Leak } from './leak.js';
export { drawMark } from './locator.js';
export { Manifest } from './manifest.js';
export { Refusal } from './refusal.js';
export { report, type Progress, type Report, type ReportOptions } from './report.js';
export { b1, b2, type Schedule } from './rewards.js';
export { send, type Receipt, type Sender } from './send.js';
export { type Sponsored, ticket } from './ticket.js';
export { draftTip, handOver, type Pledge, readPledge, sendTip, type Tip } from './tip.js';
export { commitment, periodPath, token } from './token.js';
