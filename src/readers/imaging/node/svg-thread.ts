// Turns the SVG on its input into a PNG. It runs as a process, since native code in a thread cannot be stopped.
// An SVG that is given as bytes has no address, so the renderer opens nothing that it names.
import { buffer } from 'node:stream/consumers'
import { loadSharp } from './sharp.ts'

const sharp = await loadSharp('Drawing an SVG')
const side = Number(process.argv[2])
const image = sharp(await buffer(process.stdin)).resize(side, side, { fit: 'inside' })
process.stdout.write(await image.png().toBuffer())
