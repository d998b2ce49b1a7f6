import { latin1 } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileJob } from '../facts.ts'
import { readApeTagged } from './ape-tagged.ts'
import { readFlac } from './flac.ts'
import { readId3 } from './id3.ts'
import { readMp3 } from './mp3.ts'

/** Some taggers prepend a new tag without removing the old one. */
const MAX_TAGS = 4

/** Reads the formats that may start with an ID3 tag. A long tag hides the signature, so the tags are read first. */
export async function readId3Prefixed(job: FileJob): Promise<void> {
  let start = 0
  for (let count = 0; count < MAX_TAGS; count++) start = await readId3(job, start)
  const signature = latin1(await job.file.readExactly(start, 4))
  if (signature === 'fLaC') return readFlac(job, start)
  if (/^(?:MAC |MPCK|MP\+|wvpk)/.test(signature)) return readApeTagged(job, start)
  if (!/mpeg|aac/.test(job.mime)) throw corruptError()
  await readMp3(job, start)
}
