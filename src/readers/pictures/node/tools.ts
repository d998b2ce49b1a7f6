import type { PictureTools } from '../../../model/pictures.ts'
import { Deadline } from '../../../net/deadline.ts'
import { shrunk } from './shrink.ts'

const TIME_TO_SHRINK = 10_000

async function shrink(picture: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined> {
  const deadline = new Deadline(TIME_TO_SHRINK)
  try {
    return (await shrunk(picture, maxBytes, deadline)).bytes
  } catch {
    return undefined
  } finally {
    deadline.end()
  }
}

export const pictureTools = (): PictureTools => ({ shrink, close: async () => {} })
