import { chain } from '../state/connection.js';
import { account, accounts, chooseAccount, closeWallet, openWallet } from '../state/wallet.js';
import { useAction } from './action.js';

export function Wallet() {
  const { run, isBusy, failure } = useAction();
  if (account.value) {
    return (
      <div class="row">
        <select
          aria-label="Account"
          value={account.value.sender.address}
          onChange={(event) => chooseAccount(event.currentTarget.value)}
        >
          {accounts.value.map(({ name, sender: { address } }) => (
            <option key={address} value={address}>
              {name} · {address.slice(0, 6)}…{address.slice(-5)}
            </option>
          ))}
        </select>
        <button onClick={closeWallet}>Disconnect</button>
      </div>
    );
  }
  return (
    <>
      <div class="row even">
        <button aria-disabled={isBusy} onClick={() => run(() => openWallet('extension'))}>
          {isBusy ? 'Asking the wallet…' : 'Connect a wallet'}
        </button>
        {chain.value?.isDevelopment && (
          <button onClick={() => run(() => openWallet('development'))}>Use a dev account</button>
        )}
      </div>
      {failure}
    </>
  );
}
