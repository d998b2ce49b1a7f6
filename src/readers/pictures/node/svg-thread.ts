// Turns the SVG on its input into a small PNG. It runs as a process, since native code in a thread cannot be stopped.
// An SVG that is given as bytes has no address, so the renderer opens nothing that it names.
import { buffer } from 'node:stream/consumers'
import { SAMPLE_SIDE } from '../palette.ts'
import { loadSharp } from './sharp.ts'

const sharp = await loadSharp('Drawing an SVG')
const drawn = sharp(await buffer(process.stdin)).resize(SAMPLE_SIDE, SAMPLE_SIDE, { fit: 'inside' })
process.stdout.write(await drawn.png().toBuffer())
