/** The words for a host that does not give what was asked for. */

/** A browser does not tell a page which of the two it is. */
export function unreachable(host: string): string {
  return `${host} cannot be reached, or does not let other sites read its files (CORS)`;
}

export function refusalOf(host: string, status: number): string {
  if (status === 401 || status === 403) return `${host} refuses this page (it answered ${status})`;
  if (status === 429 || status >= 500) return `${host} is busy (it answered ${status}). Try again later`;
  return `${host} answered ${status}. Check the address`;
}
