// What survives a reload. A browser may refuse to keep anything, and the page works all the same.

export function load<T>(key: string): T | undefined {
  try {
    return (JSON.parse(localStorage.getItem(`argus/${key}`) ?? 'null') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Each value whose key starts with `prefix`. */
export function loadAll<T>(prefix: string): Map<string, T> {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`argus/${prefix}`));
    const entries = keys.map((key) => key.slice('argus/'.length)).map((key) => [key, load<T>(key)]);
    return new Map(entries.filter(([, value]) => value) as [string, T][]);
  } catch {
    return new Map();
  }
}

/** Saves `value`, or erases the key if there is none. Returns whether the browser allowed it. */
export function save(key: string, value?: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(`argus/${key}`);
    else localStorage.setItem(`argus/${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
