// Converts the SVG on stdin to a PNG. This runs as a child process, because native code in a thread cannot be stopped.
// An SVG that is passed as bytes has no base URL, so the renderer loads none of the resources that it references.
import { buffer } from 'node:stream/consumers'
import { loadSharp } from './sharp.ts'

const sharp = await loadSharp('Drawing an SVG')
const side = Number(process.argv[2])
const image = sharp(await buffer(process.stdin)).resize(side, side, { fit: 'inside' })
process.stdout.write(await image.png().toBuffer())
