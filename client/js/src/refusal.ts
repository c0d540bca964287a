// Why a call was not carried out.

import type { DispatchError } from '@polkadot/types/interfaces';
import type { PalletArgusError } from '@polkadot/types/lookup';

/** Any other string is the name of an error of the system or of another pallet. */
type Reason =
  | PalletArgusError['type']
  | 'CannotDeny'
  | 'CannotPayFee'
  | 'UnknownMark'
  | 'WouldConvict'
  | (string & NonNullable<unknown>);

/** The chain refused a call, or this package did before sending it. Tell them apart by `reason`. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  /** The name of the error, such as `WrongPeriod`. */
  readonly reason: Reason;

  constructor(reason: Reason, explanation: string) {
    super(explanation);
    this.reason = reason;
  }
}

export function refusalOf(error: DispatchError): Refusal {
  if (error.isModule) {
    const { name, docs } = error.registry.findMetaError(error.asModule);
    return new Refusal(name, docs.join(' ').trim() || name);
  }
  const name = error.isToken ? error.asToken.type : error.type;
  return new Refusal(name, `the chain refused the call with ${name}`);
}
