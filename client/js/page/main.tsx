import '@fontsource-variable/inter/wght.css';
import './style.css';

import { render } from 'preact';

import { stayConnected } from './state/connection.js';
import { runPendingReports } from './state/pending-report.js';
import { restoreWallet } from './state/wallet.js';
import { App } from './views/app.js';

const root = document.getElementById('app')!;
root.replaceChildren();
render(<App />, root);

void stayConnected();
restoreWallet();
runPendingReports();
