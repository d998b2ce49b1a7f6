import { joinBytes } from '../../../model/bytes.ts'
import { latin1, viewOf } from '../bytes/binary.ts'
import { corrupt, ifInReach } from '../bytes/failures.ts'
import { fill, type Job } from '../facts.ts'
import { readFlac } from './flac.ts'
import { SlimTag } from './id3.ts'
import { readTags } from './tags.ts'

const SAMPLE = 8 * 1024
const OLD_TAG = 128
const XING_HAS_BYTES = 2

/** MP3, and whatever else stands behind an ID3 tag. */
export async function readMp3(job: Job): Promise<void> {
  const { file, facts } = job
  const tag = new SlimTag(job, 0)
  try {
    await tag.read()
  } finally {
    if (tag.end > 0) await readTags(job, joinBytes([tag.bytes, new Uint8Array(OLD_TAG)]), 'audio/mpeg')
  }
  // Some taggers put a new tag before the old.
  const second = new SlimTag({ ...job, measureOnly: true }, tag.end)
  await second.read()
  const start = second.end
  file.mustReach(start + 1)
  const sample = await file.upTo(start, file.isWhole ? file.head.length : SAMPLE)
  if (latin1(sample, 0, 4) === 'fLaC') return readFlac(job, start)

  const { duration, bitrate, codecProfile, sampleRate } = await readTags(job, sample, 'audio/mpeg')
  if (!sampleRate) throw corrupt()
  const counted = /Xing|Info/.exec(latin1(sample, 0, 64))
  if (counted) {
    const view = viewOf(sample)
    if (view.getUint32(counted.index + 4) & XING_HAS_BYTES) file.mustReach(start + view.getUint32(counted.index + 12))
  }
  // Without a count of its frames, only a steady rate tells how long a file plays.
  if (counted || file.isWhole) fill(facts, { duration })
  else if (file.size && bitrate && codecProfile === 'CBR') facts.duration = ((file.size - start) * 8) / bitrate

  if (facts.title || job.measureOnly || !file.size || !file.takesRanges) return
  const oldTag = await ifInReach(file.tail(OLD_TAG))
  if (oldTag && latin1(oldTag, 0, 3) === 'TAG') await readTags(job, joinBytes([sample, oldTag]), 'audio/mpeg')
}
