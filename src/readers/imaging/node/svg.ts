import { fileURLToPath } from 'node:url'
import { builtFile } from '../../../model/package/built-files.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'
import { runSubprocess } from './subprocess.ts'

const MAX_CONCURRENCY = 2
/** A crafted SVG can take forever to render, which would block the others waiting on the semaphore. */
const RENDER_TIMEOUT_MS = 4000
const SVG_START = /^\s*<(?:svg[\s>]|(?:\?xml|!--|!DOCTYPE svg)[\s\S]*<svg[\s>])/

const semaphore = new Semaphore()

export const isSvg = (bytes: Uint8Array): boolean => SVG_START.test(new TextDecoder().decode(bytes.subarray(0, 4096)))

/** Renders the SVG so that its longer side is `side` pixels. */
export async function renderSvgToPng(svg: Uint8Array, side: number, deadline: Deadline): Promise<Uint8Array> {
  const args = [fileURLToPath(builtFile('svg-thread.js')), String(side)]
  const png = await semaphore.run(MAX_CONCURRENCY, deadline, () =>
    deadline.within(RENDER_TIMEOUT_MS, (step) => runSubprocess(process.execPath, args, step, svg)),
  )
  if (png.length === 0) throw new Error('it is an SVG that cannot be drawn.')
  return png
}
