// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.

import './consts.js';
import './errors.js';
import './events.js';
import './query.js';
import './runtime.js';
import './tx.js';
import './types-lookup.js';
