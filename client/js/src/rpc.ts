// The node's `argus_*` methods. All but the last answer as the runtime API does, in plain JSON.

import '@polkadot/rpc-core/types/jsonrpc';

import type { AugmentedRpc } from '@polkadot/rpc-core/types';
import type { Bytes, Json } from '@polkadot/types';
import type { AnyNumber, DefinitionRpc, Observable } from '@polkadot/types/types';

type Method<Params extends unknown[]> = AugmentedRpc<
  (...params: [...Params, at?: string | Uint8Array]) => Observable<Json>
>;

declare module '@polkadot/rpc-core/types/jsonrpc' {
  interface RpcInterface {
    argus: {
      campaign: Method<[campaign: AnyNumber]>;
      licenses: Method<[campaign: AnyNumber, after: string | null, limit: AnyNumber]>;
      dues: Method<[campaign: AnyNumber, informer: string, after: string | null, limit: AnyNumber]>;
      nextReward: Method<[campaign: AnyNumber, licensee: string]>;
      proveLicense: AugmentedRpc<(campaign: AnyNumber, licensee: string) => Observable<Bytes>>;
    };
  }
}

function method(description: string, params: Record<string, string>): DefinitionRpc {
  const required = Object.entries(params).map(([name, type]) => ({ name, type }));
  const at = { name: 'at', type: 'BlockHash', isOptional: true };
  return { description, params: [...required, at], type: 'Json' };
}

const campaign = 'u32';
const page = { after: 'Option<AccountId>', limit: 'u32' };

export const rpc = {
  argus: {
    campaign: method('A campaign and its present period', { campaign }),
    licenses: method("A page of a campaign's licenses", { campaign, ...page }),
    dues: method("A page of an informer's rewards", { campaign, informer: 'AccountId', ...page }),
    nextReward: method('What the next report would earn', { campaign, licensee: 'AccountId' }),
    proveLicense: {
      description: 'A file that `argus verify` checks offline',
      params: [
        { name: 'campaign', type: campaign },
        { name: 'licensee', type: 'AccountId' },
      ],
      type: 'Bytes',
    },
  },
};
