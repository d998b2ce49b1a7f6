import type { Reader } from '../reader.ts'

/** A PDF's first page or a frame of a video, where the caller asks for a screenshot. */
export const stills: Reader = () => undefined // TODO
