const TIMEOUT = 5000

export type ImageMeasurement = { width: number; height: number } | 'broken' | 'unknown'

/** Measures an image by loading it the way a card does, without a referrer. */
export function measureImage(url: string): Promise<ImageMeasurement> {
  return new Promise((resolve) => {
    const image = Object.assign(new Image(), { referrerPolicy: 'no-referrer', src: url })
    image.onload = () => resolve({ width: image.naturalWidth, height: image.naturalHeight })
    image.onerror = () => resolve('broken')
    setTimeout(() => resolve('unknown'), TIMEOUT)
  })
}
