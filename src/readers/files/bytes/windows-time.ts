const SECONDS_FROM_1601_TO_1970 = 11_644_473_600

/** Converts a Windows FILETIME to ISO 8601. Returns undefined if it is unset or out of range. */
export function parseFiletime(ticks: bigint): string | undefined {
  const seconds = Number(ticks / 10_000_000n) - SECONDS_FROM_1601_TO_1970
  return seconds > 0 && seconds < 2 ** 32 ? new Date(seconds * 1000).toISOString().replace('.000', '') : undefined
}
