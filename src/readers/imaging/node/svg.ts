import { fileURLToPath } from 'node:url'
import { builtFile } from '../../../model/package/built-files.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'
import { runSubprocess } from './subprocess.ts'

const AT_ONCE = 2
/** A made one can take for ever, and would keep the others from their turn. */
const TIME_TO_DRAW = 4000
const START = /^\s*<(?:svg[\s>]|(?:\?xml|!--|!DOCTYPE svg)[\s\S]*<svg[\s>])/

const turns = new Semaphore()

export const isSvg = (bytes: Uint8Array): boolean => START.test(new TextDecoder().decode(bytes.subarray(0, 4096)))

/** Drawn so that its longer side has `side` pixels. */
export async function renderSvgToPng(svg: Uint8Array, side: number, deadline: Deadline): Promise<Uint8Array> {
  const args = [fileURLToPath(builtFile('svg-thread.js')), String(side)]
  const png = await turns.run(AT_ONCE, deadline, () =>
    deadline.within(TIME_TO_DRAW, (step) => runSubprocess(process.execPath, args, step, svg)),
  )
  if (png.length === 0) throw new Error('it is an SVG that cannot be drawn.')
  return png
}
