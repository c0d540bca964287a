// What survives a reload. A browser may refuse to keep anything, and the page works all the same.

export function load<T>(key: string): T | undefined {
  try {
    return (JSON.parse(localStorage.getItem(`argus/${key}`) ?? 'null') as T | null) ?? undefined;
  } catch {
    return undefined;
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
