import type { Reader, ReaderHooks } from '../readers/reader.ts'
import type { Reading } from '../readers/reading.ts'
import type { Run } from '../readers/run.ts'

/** The readers that have a part in this preview, each with its options checked. */
export async function begin(readers: readonly Reader[], run: Run): Promise<ReaderHooks[]> {
  const inquiries: ReaderHooks[] = []
  for (const reader of readers) {
    const inquiry = await reader(run)
    if (inquiry) inquiries.push(inquiry)
  }
  return inquiries
}

/** Lets each reader in turn add its claims. */
export async function gather(opened: Reading, inquiries: readonly ReaderHooks[]): Promise<Reading> {
  let reading = opened
  for (const inquiry of inquiries) reading = await inquiry.read(reading)
  return reading
}
