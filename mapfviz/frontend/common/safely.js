/**
 * Gives null where the browser forbids storage, or has run out of it.
 * @template T @param {() => T} access
 */
export function safely(access) {
  try {
    return access();
  } catch {
    return null;
  }
}
