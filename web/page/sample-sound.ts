const RATE = 11_025
const SECONDS = 6
/** The partials of a bell's sound, each as a frequency in hertz and a decay rate. */
const PARTIALS = [
  [330, 0.9],
  [660, 1.3],
  [787, 1.8],
  [1320, 2.6],
] as const

function chunk(name: string, ...parts: BlobPart[]): Blob {
  const content = new Blob(parts)
  return new Blob([name, new Uint32Array([content.size]), content, new Uint8Array(content.size % 2)])
}

/** Synthesises two strokes of a bell as a WAV file with tags. */
export function bellFile(): File {
  const wave = Int16Array.from({ length: RATE * SECONDS }, (_, index) => {
    const time = (index / RATE) % (SECONDS / 2)
    return PARTIALS.reduce(
      (sum, [pitch, decay]) => sum + 2500 * Math.sin(2 * Math.PI * pitch * time) * Math.exp(-decay * time),
      0,
    )
  })
  const format = chunk('fmt ', new Uint16Array([1, 1]), new Uint32Array([RATE, RATE * 2]), new Uint16Array([2, 16]))
  const tags = chunk('LIST', 'INFO', chunk('INAM', 'Bell buoy at slack water\0'), chunk('IART', 'Harbour Recordings\0'))
  return new File([chunk('RIFF', 'WAVE', format, tags, chunk('data', wave))], 'bell-buoy.wav', { type: 'audio/wav' })
}
