import { fileURLToPath } from 'node:url'
import { builtFile } from '../../../model/package/built-files.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { Turns } from '../../../net/turns.ts'
import { isIco, pictureInIco } from '../ico.ts'
import { mainColors, SAMPLE_SIDE } from '../palette.ts'
import { outputOf } from './program.ts'
import { pixelsOf, withSharp } from './sharp.ts'

const SVGS_AT_ONCE = 2
const SVG_START = /^\s*<(?:svg[\s>]|(?:\?xml|!--|!DOCTYPE svg)[\s\S]*<svg[\s>])/

const svgTurns = new Turns()

const isSvg = (bytes: Uint8Array): boolean => SVG_START.test(new TextDecoder().decode(bytes.subarray(0, 4096)))

async function svgAsPng(svg: Uint8Array, deadline: Deadline): Promise<Uint8Array> {
  const args = [fileURLToPath(builtFile('svg-thread.js'))]
  const png = await svgTurns.run(SVGS_AT_ONCE, deadline, () => outputOf(process.execPath, args, deadline, svg))
  if (png.length === 0) throw new Error('it is an SVG that cannot be drawn.')
  return png
}

export async function colorsOf(bytes: Uint8Array, deadline: Deadline): Promise<string[]> {
  const picture = isIco(bytes) ? pictureInIco(bytes) : isSvg(bytes) ? await svgAsPng(bytes, deadline) : bytes
  // Blending neighbours would make up colours that the picture does not have.
  return mainColors(await withSharp(picture, deadline, (image) => pixelsOf(image, SAMPLE_SIDE, 'nearest')))
}
