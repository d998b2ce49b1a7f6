import type { Reader } from '../reader.ts'

/** A page's main content, where the caller asks for it. */
export const content: Reader = () => undefined // TODO
